import { expect, test } from "vitest";
import { gzip, utf8 } from "../support/encodings.ts";
import { newHub } from "../support/in-workerd.ts";

const MIB = 1024 * 1024;
const padded = (bytes) => '{"room":1,"in":1}'.padEnd(bytes);
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const nested = (levels) => `{"room":1,"in":1,"extra":${"[".repeat(levels - 1)}${"]".repeat(levels - 1)}}`;

test.each([
  ["bytes in a body", MIB, 413, padded],
  [
    "bytes in a streamed body",
    MIB,
    413,
    (bytes) => new Response(padded(bytes)).body.pipeThrough(new TransformStream()),
  ],
  ["bytes after gunzip", MIB, 413, (bytes) => gzip(utf8(padded(bytes)))],
  ["events in JSON", 10_000, 413, (count) => many(count, () => ({ room: 1, in: 1 }))],
  ["events in JSON Lines", 10_000, 413, (count) => '{"room":1,"in":1}\n'.repeat(count)],
  ["events in CSV", 10_000, 413, (count) => `room,in\n${"1,1\n".repeat(count)}`],
  ["levels of nesting", 32, 400, nested],
  ["people in a head count", 100_000, 422, (occupation) => ({ room: 1, occupation })],
  ["people in a party", 100_000, 422, (size) => ({ room: 1, partySize: -size })],
  ["people in a flow", 100_000, 422, (out) => ({ room: 1, out })],
  ["characters in a room", 64, 422, (length) => ({ room: "🎬".repeat(length), in: 1 })],
  ["rooms", 1000, 422, (count) => many(count, (index) => ({ room: index + 1, in: 1 }))],
  ["sources", 5000, 422, (count) => many(count, (source) => ({ room: 1, in: 1, source }))],
])("%s: %i pass, and one more is %i", async (_name, limit, status, bodyOf) => {
  const hub = newHub();
  expect((await hub.offer(await bodyOf(limit + 1))).status).toBe(status);
  expect((await hub.get("rooms")).seq).toBe(0);
  expect((await hub.offer(await bodyOf(limit))).status).toBe(200);
});

test.each([
  ["JSON", "[".repeat(400_000) + "]".repeat(400_000)],
  ["CBOR", new Uint8Array(400_000).fill(0x81)],
  ["XML", "<a>".repeat(100_000) + "</a>".repeat(100_000)],
])("%s nested far past the limit is 400", async (_name, body) => {
  expect((await newHub().offer(body)).status).toBe(400);
});

test("a gzip bomb is 413", async () => {
  expect((await newHub().offer(await gzip(new Uint8Array(60 * MIB)))).status).toBe(413);
});

test("a socket message of 64 KiB passes, and one byte more closes with 1009", async () => {
  const hub = newHub();
  const client = await hub.connect(null);
  client.send(padded(64 * 1024));
  await client.receives(3);
  client.send(`${padded(64 * 1024 - 1)}é`);
  await expect.poll(() => client.closedWith).toBe(1009);
  expect(await hub.count(1)).toBe(1);
});
