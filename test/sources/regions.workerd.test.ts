import { expect, test } from "vitest";
import { newHub } from "../support/in-workerd.ts";
import { chirpStack, thingsStack } from "../support/reports.ts";

async function countAfter(hub, payloads, wrap = thingsStack) {
  for (const [n, payload] of payloads.entries()) await hub.post(wrap(payload, n), "?room=1");
  return hub.count(1);
}

test.each([
  ["regions add up", [{ region_1_count: 12, region_2_count: 0 }], 12],
  ["also across uplinks", [{ region_1_count: 12 }, { region_9_count: 3 }, { region_1_count: 10 }], 13],
  ["the whole room's count beats its regions", [{ region_1_count: 4, people_count_all: 9, region_2_count: 3 }], 9],
  ["a line beats regions", [{ line_1_period_in: 7, region_1_count: 1 }, { region_1_count: 0 }], 7],
])("%s", async (_name, payloads, count) => {
  expect([await countAfter(newHub(), payloads), await countAfter(newHub(), payloads, chirpStack)]).toEqual([
    count,
    count,
  ]);
});

test("people who move between regions make no peak", async () => {
  const hub = newHub();
  await countAfter(hub, [
    { region_1_count: 0, region_2_count: 12 },
    { region_1_count: 12, region_2_count: 0 },
  ]);
  const { buckets } = await hub.get("rooms/1/history?from=2025-06-01T17:00Z&to=2025-06-01T18:00Z&step=3600");
  expect(buckets).toMatchObject([{ min: 12, max: 12 }]);
});

test("a Xovis zone beside a line waits for a room of its own", async () => {
  const hub = newHub();
  const logic = (id, name, value, to) => ({ id, records: [{ to, counts: [{ name, value }] }] });
  const push = (to) => ({ logics_data: { logics: [logic(2, "balance", 1, to), logic(1, "fw", 7, to)] } });
  await hub.post(push(1_750_000_000_000), "?room=1");
  await hub.put("sources/xovis/2", { into: 2 });
  await hub.post(push(1_750_000_060_000), "?room=1");
  expect([await hub.count(1), await hub.count(2)]).toEqual([14, 1]);
});

test("Milesight's regions add up over HTTP too", async () => {
  const region_count_data = [
    { region: 1, total: { current_total: 4 } },
    { region: 2, total: { current_total: 5 } },
  ];
  const { rooms } = await newHub().post(
    { device_info: { device_sn: "a" }, region_trigger_data: { region_count_data } },
    "?room=1",
  );
  expect(rooms[0].occupation).toBe(9);
});

test("two head-count sensors add up once they are told to, and one that is set aside drops out", async () => {
  const hub = newHub();
  await hub.post([
    { room: 1, source: "stalls", occupation: 30 },
    { room: 1, source: "balcony", occupation: 12 },
  ]);
  expect(await hub.count(1)).toBe(12);
  for (const source of ["stalls", "balcony"]) await hub.put(`sources/${source}`, { into: 1, adds: true });
  await hub.post({ source: "balcony", occupation: 12 });
  expect(await hub.count(1)).toBe(42);
  expect((await hub.post({ source: "balcony", occupation: 2, time: Date.now() - 60_000 })).duplicates).toBe(1);
  await hub.put("sources/stalls", { ignored: true });
  await hub.post({ source: "balcony", occupation: 13 });
  expect(await hub.count(1)).toBe(13);
});
