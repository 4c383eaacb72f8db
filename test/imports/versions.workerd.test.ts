import { describe, expect, test } from "vitest";
import { csvOf, keyFor, range } from "../support/api.ts";
import { at, eveningHub, newHub, on } from "../support/in-workerd.ts";

const flows = (...rows) =>
  `room,time,in,out\n${rows.map(([minute, ...counts]) => `Hall,${at(minute)},${counts}`).join("\n")}`;
const timesOf = async (hub) => (await hub.get("events")).events.map(({ time }) => time);

test("the past goes in under a live count, moves nothing, and raises no doubt", async () => {
  const hub = await eveningHub();
  await hub.post({ room: "Hall", occupation: 12 });
  expect(await hub.import("old", "room,time,occupation\nHall,2025-06-01 19:00,80")).toMatchObject({
    accepted: 1,
    replaced: 0,
    rooms: [{ occupation: 12 }],
  });
  expect((await hub.get("rooms/Hall/history?from=2025-06-01&to=2025-06-02&step=86400")).buckets).toMatchObject([
    { max: 80 },
  ]);
  await hub.import(
    "other",
    "room,time,in,out\n2,2025-06-01 10:00,0,50\n2,2025-06-01 11:00,9,0\n2,2025-06-02 11:00,1,0",
  );
  expect([await hub.count(2), await hub.doubts(2)]).toEqual([10, []]);
});

test("the last nightly reset settles the past of a room that it passed over", async () => {
  const hub = await eveningHub();
  await hub.put("settings", { resetAt: "04:00" });
  await hub.postAt("34:00", { room: "Hall", in: 2 });
  expect((await hub.import("old", flows([0, 500, 0]))).rooms).toMatchObject([{ occupation: 2 }]);
});

describe("a name used before", () => {
  test("replaces its events in the new file's period, and keeps the others", async () => {
    const hub = newHub();
    await hub.import("doors", flows([0, 30, 0], [1, 20, 5], [2, 100, 5]));
    expect(await hub.import("doors", flows([0, 30, 0], [1, 20, 5], [2, 10, 5]))).toMatchObject({
      replaced: 3,
      rooms: [{ occupation: 50 }],
    });
    expect(await hub.import("doors", flows([2, 6, 5], [3, 1, 0]))).toMatchObject({
      replaced: 1,
      rooms: [{ occupation: 47 }],
    });
    expect((await hub.get("imports")).imports).toMatchObject([{ name: "doors", events: 4, from: at(0), to: at(3) }]);
    await hub.remove("imports/doors");
    expect([await hub.count("Hall"), await timesOf(hub), (await hub.get("imports")).imports]).toEqual([null, [], []]);
  });

  test("is replaced whole by the same bytes read another way", async () => {
    const hub = newHub();
    const file = "room,time,in,id\n1,2025-06-01 19:00,5,a";
    await hub.import("doors", file);
    await hub.import("doors", file, "?timeZone=Asia/Tokyo");
    expect(await timesOf(hub)).toEqual(["2025-06-01T10:00:00.000Z"]);
    expect((await hub.import("copy", file, "?timeZone=Asia/Tokyo")).duplicates).toBe(1);
  });

  test("by another key is left alone", async () => {
    const hub = newHub();
    await hub.import("doors", flows([0, 30, 0]));
    expect(await hub.withKey(await keyFor(hub, "publish")).import("doors", flows([0, 1, 0]))).toMatchObject({
      replaced: 0,
      rooms: [{ occupation: 31 }],
    });
    expect((await hub.withKey(await keyFor(hub, "publish", ["1"])).offerImport("doors", flows([0, 1, 0]))).status).toBe(
      403,
    );
  });

  test("loses nothing to an export of itself", async () => {
    const hub = newHub();
    await hub.post({ room: "Hall", in: 1, time: at(1) });
    await hub.import("doors", flows([0, 30, 0], [2, 5, 0]));
    expect(await hub.import("doors", await csvOf(hub))).toMatchObject({ duplicates: 1, rooms: [{ occupation: 36 }] });
  });
});

test("a row that was restored goes with its import all the same", async () => {
  const hub = newHub();
  const { seq } = await hub.import("doors", flows([0, 30, 0]));
  const seqs = [(await hub.get("events")).events[0].seq];
  for (const verb of ["void", "restore"]) await hub.create(`events/${verb}`, { seqs });
  expect([await hub.count("Hall"), seq >= seqs[0]]).toEqual([30, true]);
  await hub.remove("imports/doors");
  expect(await hub.count("Hall")).toBe(null);
});

test("a dry run tells all and stores nothing", async () => {
  const hub = newHub();
  const before = await hub.get("rooms");
  expect(await hub.import("doors", flows([0, 30, 0]), "?dryRun=true")).toMatchObject({
    accepted: 1,
    newRooms: ["Hall"],
    from: at(0),
    rooms: [{ occupation: 30 }],
  });
  expect([await hub.get("rooms"), (await hub.get("imports")).imports, (await hub.get("journal")).entries]).toEqual([
    before,
    [],
    [],
  ]);
});

test("pieces count for nothing until the last, through a restart, a repeat, and their room being made meanwhile", async () => {
  const hub = newHub();
  for (const _again of [1, 2]) await hub.import("big", flows([0, 30, 0]), "?upload=u&more=true");
  await hub.crash();
  expect([
    (await hub.get("rooms")).rooms.length,
    (await hub.get("events?voided=true")).events,
    (await hub.get("imports")).imports,
  ]).toEqual([4, [], []]);
  expect((await hub.offerImport("big", flows([2, 1, 0]), "?upload=u&piece=3")).status).toBe(422);
  await hub.post({ room: "hall", in: 1 });
  for (const _again of [1, 2]) await hub.import("big", flows([1, 5, 0]), "?upload=u&piece=2");
  expect(await hub.count("Hall")).toBe(36);
});

test("a long recount goes in steps, and history is right meanwhile", async () => {
  const hub = await eveningHub();
  let receipt = null;
  for (const piece of range(4)) {
    const rows = range(8000).map((row) => `1,${1_700_000_000 + piece * 8000 + row},1`);
    receipt = await hub.import(
      "long",
      `room,time,in\n${rows.join("\n")}`,
      `?upload=u&piece=${piece + 1}&more=${piece < 3}`,
    );
  }
  expect(receipt.isRecounting).toBe(true);
  expect((await hub.get("rooms/1/history?from=2024-01-01&to=2024-01-02&step=86400")).buckets).toMatchObject([
    { last: 32_000 },
  ]);
  await hub.post({ room: 1, in: 5 });
  await hub.runUntil(on("18:01"));
  expect(await hub.count(1)).toBe(32_005);
});

test.each(["post", "import"])("an export brings a removed room back, by %s", async (way) => {
  const hub = newHub();
  await hub.post([
    { room: "Hall", in: 7, id: "a", time: at(0) },
    { room: 1, in: 1, time: at(0) },
  ]);
  const log = await csvOf(hub);
  await hub.remove("rooms/Hall");
  expect(await (way === "post" ? hub.post(log) : hub.import("log", log))).toMatchObject({ accepted: 1, duplicates: 1 });
  expect((await hub.post({ room: "Hall", in: 7, id: "a", time: at(0) })).rooms).toMatchObject([{ occupation: 7 }]);
});
