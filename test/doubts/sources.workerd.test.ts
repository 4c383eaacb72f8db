import { expect, test } from "vitest";
import { range } from "../support/api.ts";
import { eveningHub, on } from "../support/in-workerd.ts";

test("a regular source explains a quiet film, until it stops; an admin can set it aside", async () => {
  const hub = await eveningHub();
  await hub.put("sources/door", { into: 1 });
  for (const hour of [18, 19, 20])
    await hub.postAt(`${hour}:00`, { source: "door", totalIn: 30 * Math.min(hour - 18, 1) });
  await hub.runUntil(on("22:59"));
  expect(await hub.doubts()).toEqual([]);
  await hub.runUntil(on("23:00"));
  expect((await hub.room(1)).doubts).toMatchObject([
    { kind: "silent", source: "door", remedy: "set-aside" },
    { kind: "stale" },
  ]);

  expect(await hub.put("sources/door", { ignored: true })).toMatchObject({ into: "1", ignored: true, silent: false });
  expect(await hub.room(1)).not.toHaveProperty("silentSources");
  expect((await hub.post({ source: "door", totalIn: 35 })).remarks).toMatchObject([{ code: "source_ignored" }]);
  await hub.put("sources/door", { ignored: false });
  await hub.post({ source: "door", totalIn: 36 });
  expect([await hub.count(1), await hub.doubts()]).toEqual([31, []]);
});

test("a door that reports only when used is dead once the others have long been busy without it", async () => {
  const hub = await eveningHub();
  const pass = (source) => [
    { room: 1, source, in: 3 },
    { room: 1, source, out: 3 },
  ];
  await hub.post(pass("fire exit"));
  for (const hour of range(4))
    await hub.postAt(`${18 + hour}:10`, [{ room: 1, source: "a", in: 3, out: 3 }, ...pass("b")]);
  await hub.put("settings", { staleAfterMinutes: 10_000 });
  for (const hour of range(5)) await hub.postAt(`${22 + hour}:10`, pass("b"));
  expect(await hub.doubts()).toEqual([]);
  await hub.postAt("27:10", pass("b"));
  expect(await hub.room(1)).toMatchObject({ doubts: [{ kind: "silent", source: "a" }], silentSources: ["a"] });
  await hub.post(pass("a"));
  expect(await hub.doubts()).toEqual([]);
});

test("three late reports in a row doubt a clock, until it is on time or is ignored", async () => {
  const hub = await eveningHub();
  const late = { room: 1, source: "door", in: 10, time: on("17:00") };
  await hub.post({ room: 1, occupation: 5 });
  await hub.post([late, late, late, late]);
  await hub.post(late);
  expect(await hub.doubts()).toEqual([]);
  await hub.post(late);
  expect(await hub.room(1)).toMatchObject({ occupation: 5, doubts: [{ kind: "clock", source: "door" }] });
  await hub.post({ ...late, in: 0, time: on("17:51") });
  expect(await hub.doubts()).toEqual([]);

  for (const _ of range(3)) await hub.post(late);
  await hub.put("sources/door", { clock: "arrival" });
  expect(await hub.doubts()).toEqual([]);
  for (const _ of range(3)) await hub.post(late);
  expect([await hub.count(1), await hub.doubts()]).toEqual([35, []]);
});

test("a head count settles what arrived before it", async () => {
  const hub = await eveningHub();
  for (const totalIn of [5000, 3000, 3001]) await hub.post({ room: 1, source: "door", totalIn, time: on("17:45") });
  expect(await hub.doubts()).toEqual(["clock", "counter"]);
  await hub.postAt("18:01", { room: 1, occupation: 5 });
  expect(await hub.doubts()).toEqual([]);
});

/** A counter that has reported 0 at each of three even intervals, the last at 19:00. */
async function hubWithCounter(everyMinutes) {
  const hub = await eveningHub();
  await hub.put("rooms/1", { capacity: 100 });
  await hub.put("sources/door", { into: 1 });
  for (const before of [3, 2, 1, 0]) await hub.postAt(`19:${-before * everyMinutes}`, { source: "door", totalIn: 0 });
  return hub;
}

test.each([
  ["while it was silent", 1, "19:40", "23:00", 25, ["counter"]],
  ["while it was silent, and few passed", 1, "19:40", "19:45", 5, []],
  ["late in its ten minutes", 10, "19:08", "19:10", 25, ["counter"]],
  ["early in its ten minutes", 10, "19:01:30", "19:10", 25, []],
  ["within its minute", 1, "19:00:55", "19:01", 25, []],
])("a counter's rise around a head count %s", async (_, everyMinutes, countedAt, reportedAt, totalIn, doubts) => {
  const hub = await hubWithCounter(everyMinutes);
  await hub.postAt(countedAt, { room: 1, occupation: 25 });
  await hub.postAt(reportedAt, { source: "door", totalIn });
  expect([await hub.count(1), await hub.doubts()]).toEqual([25 + totalIn, doubts]);
});

test("a head count inside a rise is doubted though it arrives late, and not once it is taken back", async () => {
  const hub = await hubWithCounter(10);
  await hub.postAt("19:10", { source: "door", totalIn: 25 });
  await hub.post({ room: 1, occupation: 20, time: on("19:08"), id: "late" });
  expect((await hub.room(1)).doubts).toMatchObject([
    { source: "door", text: "Sensor door and the last head count may have counted the same people." },
  ]);
  await hub.create("events/void", { id: "late" });
  expect([await hub.count(1), await hub.doubts()]).toEqual([25, []]);
});

test("readings that a counter kept while it was away fall on their own side of a head count", async () => {
  const hub = await hubWithCounter(1);
  await hub.postAt("19:35:30", { room: 1, occupation: 25 });
  const kept = range(40).map((at) => ({ source: "door", totalIn: at < 9 ? 0 : 25, time: on(`19:${at + 1}`) }));
  await hub.postAt("19:40", kept);
  expect([await hub.count(1), await hub.doubts()]).toEqual([25, []]);
});

test("a counter that reports only as people pass was not away", async () => {
  const hub = await eveningHub();
  await hub.post({ room: 1, source: "door", totalIn: 0 });
  await hub.postAt("20:00", { room: 1, occupation: 0 });
  await hub.postAt("20:01", { room: 1, source: "door", totalIn: 12 });
  expect([await hub.count(1), await hub.doubts()]).toEqual([12, []]);
});

test("two counters that share a name are doubted", async () => {
  const hub = await eveningHub();
  await hub.post({ room: 1, source: "door", totalIn: 100 });
  await hub.postAt("18:01", { room: 2, source: "door", totalIn: 130 });
  expect(await hub.doubts(2)).toEqual(["counter"]);
});
