import { expect, test } from "vitest";
import { range } from "../support/api.ts";
import { clientIds } from "../support/audience.ts";
import { serveHub } from "../support/in-node.ts";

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
