import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { HubClient, type Subscription } from "../../src/client/node.ts";
import { MINUTE, SECOND } from "../../src/common/time.ts";
import { median, range, until } from "../figures.ts";
import { call, postEvents } from "../http.ts";
import { ADMIN_TOKEN, memoryOf, startHub } from "../servers.ts";
import { AUTHORIZATION, megabytes } from "./sockets.ts";

const DURATION = 10 * MINUTE;
const CLIENTS = 200;
const ROOMS = 12;

/** Every kind of event, late and repeated ones, reads, and sockets and streams that come and go. */
export async function mixedTraffic(): Promise<void> {
  const hub = await startHub();
  const client = new HubClient({ url: hub.url, key: ADMIN_TOKEN });
  const end = Date.now() + DURATION;
  const done = { events: 0, reads: 0, joins: 0, streams: 0 };
  const every = async (pause: number, work: (turn: number) => Promise<unknown> | undefined) => {
    for (let turn = 0; Date.now() < end; turn++) await Promise.all([work(turn), sleep(pause)]);
  };

  let wrongOrder = 0;
  const subscribe = (): Subscription => {
    const seqs = new Map<string, number>();
    done.joins++;
    return client.subscribe({
      onRoom({ room, seq }) {
        if (seq <= (seqs.get(room) ?? -1)) wrongOrder++;
        seqs.set(room, seq);
      },
    });
  };
  for (const room of range(ROOMS))
    await client.request(`/resources/rooms/${room + 1}`, { method: "PUT", body: { capacity: 40 } });
  const subscriptions = range(CLIENTS).map(subscribe);
  const memory: number[] = [];

  const eventFor = (sender: number, turn: number) => {
    const room = 1 + ((sender + turn) % ROOMS);
    if (turn % 97 === 0) return { room, occupation: turn % 50 };
    if (turn % 11 === 0) return { room, partySize: 2, time: Date.now() - (turn % 300) * SECOND };
    if (turn % 7 === 0)
      return { room: sender + 1, source: `counter-${sender}`, totalIn: turn, totalOut: turn - (turn % 3) };
    return turn % 5 === 0
      ? { room: 1, partySize: -1, id: `${sender}-${Math.floor(turn / 10)}` }
      : { room, in: turn % 3, out: 1 };
  };
  await Promise.all([
    ...range(8).map((sender) =>
      every(50, (turn) => postEvents(hub.url, eventFor(sender, turn)).then(() => done.events++)),
    ),
    every(200, (turn) =>
      call(`${hub.url}/resources/${turn % 5 ? "rooms" : "rooms/2/history"}`).then(() => done.reads++),
    ),
    every(100, (turn) => {
      // The first tenth stay throughout.
      const index = CLIENTS / 10 + (turn % (CLIENTS * 0.9));
      subscriptions[index]?.close();
      subscriptions[index] = subscribe();
      return undefined;
    }),
    every(2 * SECOND, async () => {
      const stream = await fetch(`${hub.url}/resources/stream`, { headers: AUTHORIZATION });
      await sleep(SECOND);
      await stream.body?.cancel();
      done.streams++;
    }),
    every(5 * SECOND, async () => memory.push(memoryOf(hub))),
  ]);

  const rooms = await client.rooms();
  await until(
    () => subscriptions.every((each) => isDeepStrictEqual([...each.rooms.values()], rooms)),
    "every client had the hub's counts",
    20,
  );
  // That a stream's reader has left shows only when it is next written to, which its keep-alive sees to.
  const listed = async () => (await client.request<{ clients: unknown[] }>("/resources/clients")).clients.length;
  await until(async () => (await listed()) === CLIENTS, "those who left were no longer listed", 45);
  for (const subscription of subscriptions) subscription.close();
  await hub.stop();

  const byMinute = range(10).map((minute) => megabytes(median(memory.slice(minute * 12, (minute + 1) * 12))));
  console.log(
    `Ten minutes: ${done.events} events, ${done.reads} reads, ${done.joins} sockets and ${done.streams} streams. Memory in each minute, MB: ${byMinute.join(", ")}.`,
  );
  assert.equal(wrongOrder, 0, "a client was cut off, or sent an update twice or out of order");
  assert.ok(Math.max(...byMinute.slice(7)) <= Math.max(...byMinute.slice(2, 5)) * 1.15, "memory is still growing");
  console.log(`All ${CLIENTS} clients ended with the hub's counts.`);
}
