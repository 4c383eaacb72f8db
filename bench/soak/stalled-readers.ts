import assert from "node:assert/strict";
import { once } from "node:events";
import { get } from "node:http";
import { HubClient } from "../../src/client/node.ts";
import { range, until } from "../figures.ts";
import { call } from "../http.ts";
import { ADMIN_TOKEN, memoryOf, startHub } from "../servers.ts";
import { AUTHORIZATION, megabytes, openSocket } from "./sockets.ts";

const EACH = 25;
const NOTICES = 1000;
const NOTICE = JSON.stringify({ text: "bulk", data: "x".repeat(60_000) });

/** Offers 60 MB each to sockets and streams that never read it. */
export async function stalledReaders(): Promise<void> {
  const hub = await startHub();
  let [heard, changes] = [0, 0];
  const healthy = new HubClient({ url: hub.url, key: ADMIN_TOKEN }).subscribe({
    onNotice: () => heard++,
    onChange: () => changes++,
  });
  const sockets = await Promise.all(range(EACH).map(() => openSocket(hub.url, "stalled")));
  for (const socket of sockets) socket.pause();
  const streams = range(EACH).map(() =>
    get(`${hub.url}/resources/stream`, { headers: AUTHORIZATION }).on("error", () => {}),
  );
  for (const [response] of await Promise.all(streams.map((stream) => once(stream, "response"))))
    response.on("error", () => {}).pause();

  const before = memoryOf(hub);
  let [peak, allDroppedAfter] = [before, 0];
  for (const index of range(NOTICES)) {
    const { delivered } = JSON.parse(await call(`${hub.url}/resources/notices`, NOTICE));
    if (delivered > 1) allDroppedAfter = index + 1;
    if (index % 20 === 0) peak = Math.max(peak, memoryOf(hub));
  }
  await until(() => heard === NOTICES, "the healthy client had every notice");
  assert.equal(changes, 1, "the healthy client was cut off");
  assert.ok(allDroppedAfter < NOTICES / 2, "stalled readers were not dropped");
  assert.ok(peak - before < (2 * EACH * NOTICES * NOTICE.length) / 4, "memory grew with what was offered");

  healthy.close();
  for (const socket of sockets) socket.terminate();
  for (const stream of streams) stream.destroy();
  await hub.stop();
  console.log(
    `${EACH} sockets and ${EACH} streams that stopped reading were all dropped by ${megabytes(allDroppedAfter * NOTICE.length)} MB of the ` +
      `${megabytes(NOTICES * NOTICE.length)} MB offered to each. Memory went from ${megabytes(before)} MB to at most ${megabytes(peak)} MB. A healthy client missed nothing.`,
  );
}
