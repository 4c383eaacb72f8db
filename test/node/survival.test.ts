import { once } from "node:events";
import { get } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { EventSource } from "eventsource";
import { expect, onTestFinished, test } from "vitest";
import { serveHub } from "../support/in-node.ts";

const range = (length) => Array.from({ length }, (_, index) => index);
const clientIds = async (hub) => (await hub.get("clients")).clients.map(({ id }) => id);

/** Makes the hub send every socket about 60 KB. */
const sendBulk = (hub) => hub.create("notices", { text: "bulk", data: "x".repeat(60_000) });

test("sockets, streams and the 4 MiB account outlast a hibernation, which a ping does not end", async () => {
  const hub = await serveHub();
  const [narrow, plain, mute] = [
    await hub.connect(["cinema.v1"], "/cinemaSocket/a?rooms=2"),
    await hub.connect([]),
    await hub.connect(),
  ];
  const stream = new EventSource(`${hub.url}/resources/stream`);
  onTestFinished(() => stream.close());
  const streamed = [];
  for (const type of ["snapshot", "update"])
    stream.addEventListener(type, ({ lastEventId }) => streamed.push(`${type} ${lastEventId}`));
  await expect.poll(() => streamed).toEqual(["snapshot 0"]);
  await hub.post({ room: 2, occupation: 5 });
  for (const _ of range(40)) await sendBulk(hub);

  for (const _second of range(14)) {
    narrow.send("ping");
    await sleep(1000);
  }
  // The hub counts written rows in memory, so a zero shows that it has been asleep.
  expect(await (await hub.fetch("/resources/metrics")).text()).toContain("rows_written_total 0\n");
  expect(narrow.messages.filter((message) => message === "pong")).toHaveLength(14);

  await hub.post([
    { room: 1, in: 1 },
    { room: 2, in: 1 },
  ]);
  await expect
    .poll(() => JSON.parse(narrow.messages.at(-1)))
    .toMatchObject({ seq: 3, rooms: [{ room: "2", occupation: 6 }] });
  await expect.poll(() => plain.messages.slice(1).map((text) => JSON.parse(text).occupation)).toEqual([5, 1, 6]);
  await expect.poll(() => streamed).toEqual(["snapshot 0", "update 1", "update 3"]);

  for (const _ of range(32)) await sendBulk(hub);
  await expect.poll(() => mute.closedWith).toBe(4008);
  expect(narrow.closedWith).toBeNull();
});

test("events sent over a socket without waiting are stored and answered in the order they were sent", async () => {
  const hub = await serveHub();
  const client = await hub.connect();
  for (const ref of range(200)) client.send({ type: "publish", ref, events: [{ room: 1, occupation: ref }] });
  await expect.poll(() => client.frames("receipt").map(({ ref }) => ref)).toEqual(range(200));
  expect((await hub.get("events")).events.map(({ occupation }) => occupation)).toEqual(range(200));
});

test("streams whose readers leave while updates are flowing are all let go", async () => {
  const hub = await serveHub();
  await Promise.all(
    range(16).map(async () => {
      for (const _ of range(20)) {
        await (await hub.fetch("/resources/stream")).body.cancel();
        await hub.post({ room: 1, in: 1 });
      }
    }),
  );
  // That a reader has left shows only when it is next written to.
  await expect.poll(() => hub.post({ room: 1, in: 1 }).then(() => clientIds(hub))).toEqual([]);
});

test("whoever joins under load gets every update after its snapshot, once and in order", async () => {
  const hub = await serveHub();
  // Enough of an audience that updates wait to be packed, which is when a newcomer could be sent one twice.
  const clients = await Promise.all(range(200).map(() => hub.connect()));
  const senders = Promise.all(
    range(8).map(async (sender) => {
      for (const _ of range(100)) await hub.post({ room: 1 + (sender % 2), in: 1 });
    }),
  );
  for (const _ of range(60)) clients.push(await hub.connect());
  await senders;

  await expect.poll(() => clients.every(({ messages }) => JSON.parse(messages.at(-1)).seq === 800)).toBe(true);
  for (const client of clients) {
    const { seq } = client.frames()[0];
    expect(
      client
        .updates()
        .map((room) => room.seq)
        .join(),
    ).toBe(
      range(800 - seq)
        .map((index) => seq + index + 1)
        .join(),
    );
  }
  expect(clients.filter((client) => client.frames()[0].seq % 800 > 0).length).toBeGreaterThan(0);
  expect(clients[0].frames().length).toBeLessThan(800);
});

test("after SIGKILL under load, every acknowledged event is there and a retried one counts once", async () => {
  const hub = await serveHub();
  const sent = [];
  for (const _round of range(3)) {
    const acknowledged = [];
    const senders = range(8).map(async () => {
      for (const _ of range(2000)) {
        const event = { room: 1, in: 1, id: `e${sent.length}` };
        sent.push(event);
        if ((await hub.offer(event).catch(() => null))?.status !== 200) return;
        acknowledged.push(event.id);
      }
    });
    await expect.poll(() => acknowledged.length).toBeGreaterThan(50);
    await hub.kill();
    await Promise.all(senders);
    await hub.start();
    const stored = new Set((await hub.get("events?limit=10000")).events.map(({ id }) => id));
    expect(acknowledged.filter((id) => !stored.has(id))).toEqual([]);
    expect(await hub.post(sent)).toMatchObject({ seq: sent.length, rooms: [{ occupation: sent.length }] });
  }
});

test("a socket is closed once it has been sent 4 MiB unheard, and not before", async () => {
  const hub = await serveHub();
  const client = await hub.connect();
  for (const _ of range(69)) await sendBulk(hub);
  expect(await sendBulk(hub)).toEqual({ delivered: 1 });
  expect(await sendBulk(hub)).toEqual({ delivered: 0 });
  await expect.poll(() => client.closedWith).toBe(4008);
  const sizes = client.messages.map((message) => message.length);
  const total = sizes.reduce((sum, size) => sum + size);
  expect([total - sizes.at(-1) < 4 * 2 ** 20, total >= 4 * 2 ** 20]).toEqual([true, true]);
});

test("a socket and a stream that stop reading are dropped, and healthy ones miss nothing", async () => {
  const hub = await serveHub();
  const healthy = await hub.connect(["cinema.v1"], "/cinemaSocket/healthy");
  healthy.socket.on("message", (data) => String(data) === "pong" || healthy.send("ping"));
  let streamed = 0;
  const stream = new EventSource(`${hub.url}/resources/stream?client=healthy-stream`);
  stream.addEventListener("notice", () => streamed++);
  await once(stream, "snapshot");

  (await hub.connect(["cinema.v1"], "/cinemaSocket/stalled")).socket.pause();
  const request = get(`${hub.url}/resources/stream?client=stalled-stream`).on("error", () => {});
  (await once(request, "response"))[0].on("error", () => {}).pause();
  onTestFinished(() => {
    request.destroy();
    stream.close();
  });
  expect(await clientIds(hub)).toHaveLength(4);

  // A stream's first megabytes go into the system's own buffers, which looks like reading.
  let sent = 0;
  while (sent < 600 && (await sendBulk(hub)).delivered > 2) sent++;
  expect(await clientIds(hub)).toEqual(["healthy", "healthy-stream"]);
  await expect
    .poll(() => [streamed, healthy.messages.filter((text) => text.includes("bulk")).length])
    .toEqual([sent + 1, sent + 1]);
});

test("a refusal reaches a client that is still sending, and the next request is unharmed", async () => {
  const hub = await serveHub({ ADMIN_TOKEN: "secret" });
  for (const _ of range(5)) {
    expect((await hub.offer(" ".repeat(6_000_000))).status).toBe(413);
    expect((await hub.offer(" ".repeat(900_000), "", { Authorization: "wrong" })).status).toBe(401);
    await hub.post({ room: 1, in: 1 });
  }
});
