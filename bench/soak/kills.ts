import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import type { LoggedEvent, Room } from "../../src/protocol/index.ts";
import { range } from "../figures.ts";
import { call, postEvents } from "../http.ts";
import { scratchFolder, startHub } from "../servers.ts";

const KILLS = 25;

/** SIGKILL under load, again and again. */
export async function kills(): Promise<void> {
  const data = scratchFolder();
  let hub = await startHub(data);
  let [sent, after, inDoubt, storedUnanswered] = [0, 0, 0, 0];

  for (const round of range(KILLS)) {
    const acknowledged: string[] = [];
    const unanswered: { room: number; in: number; id: string }[] = [];
    const { url } = hub;
    const senders = range(32).map(async () => {
      for (const _ of range(10_000)) {
        const event = { room: 1, in: 1, id: `e${sent++}` };
        if (!(await postEvents(url, event).catch(() => null))) return void unanswered.push(event);
        acknowledged.push(event.id);
      }
    });
    await sleep(300 + ((round * 137) % 900));
    await hub.stop("SIGKILL");
    await Promise.all(senders);
    hub = await startHub(data);

    const { events }: { events: LoggedEvent[] } = JSON.parse(
      await call(`${hub.url}/resources/events?after=${after}&limit=10000`),
    );
    const stored = new Set(events.map(({ id }) => id));
    assert.deepEqual(
      acknowledged.filter((id) => !stored.has(id)),
      [],
      "acknowledged events were lost",
    );
    const retry: { duplicates: number; seq: number; rooms: Room[] } = JSON.parse(await postEvents(hub.url, unanswered));
    assert.equal(retry.rooms[0]?.occupation, sent, "an event was lost or counted twice");
    after = retry.seq;
    inDoubt += unanswered.length;
    storedUnanswered += retry.duplicates;
  }
  await hub.stop();
  console.log(
    `${KILLS} kills: ${sent} events, each counted once. ${inDoubt} had no answer and were retried; ${storedUnanswered} of those had been stored.`,
  );
}
