import { expect, test } from "vitest";
import { range } from "../support/api.ts";
import { serveHub } from "../support/in-node.ts";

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
