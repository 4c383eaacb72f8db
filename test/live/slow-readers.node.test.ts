import { once } from "node:events";
import { get } from "node:http";
import { EventSource } from "eventsource";
import { expect, onTestFinished, test } from "vitest";
import { range } from "../support/api.ts";
import { clientIds, sendBulk } from "../support/audience.ts";
import { serveHub } from "../support/in-node.ts";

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
