import { setTimeout as sleep } from "node:timers/promises";
import { EventSource } from "eventsource";
import { expect, onTestFinished, test } from "vitest";
import { range } from "../support/api.ts";
import { sendBulk } from "../support/audience.ts";
import { serveHub } from "../support/in-node.ts";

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
