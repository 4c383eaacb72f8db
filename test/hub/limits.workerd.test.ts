import { expect, test } from "vitest";
import { range, statusOf } from "../support/api.ts";
import { eveningHub, on } from "../support/in-workerd.ts";
import { workbook } from "../support/workbooks.ts";

const MIB = 1024 * 1024;

test("100 zones pass, and one more is 422", async () => {
  const hub = await eveningHub();
  const zone = { name: "Wing", capacity: 10, rooms: [1] };
  for (const id of range(100)) await hub.put(`zones/${id}`, zone);
  expect([
    await statusOf(hub, "PUT", "/resources/zones/100", zone),
    await statusOf(hub, "PUT", "/resources/zones/99", zone),
  ]).toEqual([422, 200]);
});

test("a void takes 20,000 events, and with one more takes none", async () => {
  const hub = await eveningHub();
  for (const _ of range(2)) await hub.post(range(10_000).map(() => ({ room: 1, in: 1, time: on("17:00") })));
  await hub.post({ room: 1, in: 1, time: on("17:30") });
  const voidUntil = (clock) =>
    hub.call("POST", "/resources/events/void", { room: 1, from: on("16:00"), to: on(clock) });
  expect([(await voidUntil("18:00")).status, await hub.count(1)]).toEqual([422, 20_001]);
  expect([(await voidUntil("17:15")).body.changed, await hub.count(1)]).toEqual([20_000, 1]);
});

test("5,000 imported files stand, and one more is 422", async () => {
  const hub = await eveningHub();
  const file = [{ room: 1, in: 1, time: on("17:00") }];
  await hub.import("first", file);
  await hub.inside(({ storage }) => {
    storage.sql.exec(`WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 4998)
                      INSERT INTO imports (name, owner, state, details) SELECT i, owner, state, details FROM n, imports`);
  });
  expect([(await hub.offerImport("last", file)).status, (await hub.offerImport("more", file)).status]).toEqual([
    200, 422,
  ]);
});

test.each([
  ["1,100 days", 4, "2028-03-01", "2028-02-29"],
  ["25,000 days of its rooms together", 25, "2028-06-09", "2028-06-08"],
])("a report covers %s, and a day more is 422", async (_name, rooms, from, tooEarly) => {
  const hub = await eveningHub();
  await hub.post(range(rooms).map((room) => ({ room: room + 1, in: 1 })));
  const statusFrom = (day) => statusOf(hub, "GET", `/resources/report?from=${day}&to=2031-03-05`);
  expect([await statusFrom(from), await statusFrom(tooEarly)]).toEqual([200, 422]);
});

test("a workbook may unzip to 16 MiB, and a larger one is 413", async () => {
  const hub = await eveningHub();
  const padded = (bytes) =>
    workbook(
      {
        A: [
          ["room", "in"],
          [1, 1],
        ],
      },
      { after: " ".repeat(bytes) },
    );
  expect([(await hub.offer(padded(16 * MIB - 2000))).status, (await hub.offer(padded(16 * MIB))).status]).toEqual([
    200, 413,
  ]);
});
