import { describe, expect, test } from "vitest";
import { newHub } from "../support/in-workerd.ts";
import { chirpStack, hikvision, REPORTS, thingsStack } from "../support/reports.ts";

describe("each sender, with every report delivered twice", () => {
  test.each([
    ["Milesight totals", "6757A/2", 10],
    ["Milesight VS125 flows", "6757A/1", 15],
    ["Milesight VS121-P", "6614B", 10],
    ["The Things Stack", "foyer-east/3", 15],
    ["ChirpStack", "70b3d500000000aa", 10],
    ["AXIS", "accc8e01", 15],
    ["Xovis flows", "xovis/1000", 15],
    ["Xovis balance", "xovis/1000", 10],
    ["Hikvision totals", "02:aa:bb:cc:dd:ee/2", 10],
    ["Hikvision flows in multipart", "02:aa:bb:cc:dd:ee/2", 15],
    ["Terabee", "b827eb", 10],
    ["VergeSense", "412", 10],
    ["CloudEvents", "/doors/west", 15],
  ])("%s", async (name, source, occupation) => {
    const hub = newHub();
    for (const n of [0, 1, 0, 2, 2, 1]) await hub.post(REPORTS[name](n), "?room=1");
    expect(await hub.room(1)).toMatchObject({ occupation, time: "2025-06-01T17:02:00.000Z" });
    expect(await hub.get(`sources/${encodeURIComponent(source)}`)).toMatchObject({ source, room: "1" });
  });
});

test.each([
  [{ people_count_all: 9, region_count: 4 }, 9],
  [{ people_counter_all: 9 }, 9],
  [{ region_2_count: 9 }, 9],
  [{ people_in: 9, people_out: 1 }, 8],
  [{ periodic_counter_in: 9, periodic_counter_out: 1 }, 8],
  [{ period_in: 9, period_out: 1 }, 8],
  [{ line_1_period_in: 9, line_2_period_out: 1 }, 8],
  [{ people_total_in: 9, people_in: 3 }, 0],
  [{ total_counter_in: 9, periodic_counter_in: 3 }, 0],
  [{ line_1_total_in: 9, line_1_period_in: 3 }, 0],
  [{ party_size: 4 }, 4],
])("the LoRaWAN payload %j counts %i", async (payload, count) => {
  expect((await newHub().post(thingsStack(payload), "?room=1")).rooms[0].occupation).toBe(count);
});

test("once a source has sent totals, its flows are not counted too", async () => {
  const hub = newHub();
  const payloads = [
    { total_in: 100, total_out: 0 },
    { period_in: 5, period_out: 0 },
    { total_in: 105, total_out: 0 },
  ];
  for (const [n, payload] of payloads.entries()) await hub.post(chirpStack(payload, n), "?room=1&event=up");
  expect(await hub.count(1)).toBe(5);
});

test.each([
  [{ time_zone: "UTC-0:00 WET/GMT", dst_status: false }, "17:00"],
  [{ timezone: "UTC+8:00" }, "09:00"],
  [{ time_zone: "UTC+1:00", dst_status: true }, "15:00"],
  [{ time_zone: "UTC+8:00", end_time: "2025-06-01T17:00:00-01:00" }, "18:00"],
  [{}, "15:00"],
])("Milesight's five o'clock with %j, in Berlin, is %s UTC", async (stated, clock) => {
  const hub = newHub();
  await hub.put("settings", { timeZone: "Europe/Berlin" });
  const report = { ...REPORTS["Milesight VS125 flows"](), time_info: { end_time: "2025/06/01 17:00:00", ...stated } };
  for (const _again of [1, 2]) await hub.post(report, "?room=1");
  expect(await hub.room(1)).toMatchObject({ occupation: 5, time: `2025-06-01T${clock}:00.000Z` });
});

test("each of a Hikvision camera's regions is a counter", async () => {
  const hub = newHub();
  for (const n of [0, 1, 2]) {
    for (const region of [1, 2]) {
      const report = hikvision("realTime", 100 / region + n, 2, n);
      await hub.post(report.replace("</peopleCounting>", `<regionsID>${region}</regionsID>$&`), "?room=1");
    }
  }
  expect(await hub.count(1)).toBe(4);
  expect((await hub.get("sources")).sources.map(({ source }) => source.slice(17))).toEqual(["/2", "/2/2"]);
});

test("a period that is sent just after its device's head count is in that count", async () => {
  const hub = newHub();
  await hub.post(thingsStack({ people_count_all: 10 }), "?room=1");
  await hub.post({ ...thingsStack({ people_in: 10, people_out: 0 }), received_at: "2025-06-01T17:00:05Z" }, "?room=1");
  await hub.post(thingsStack({ people_in: 3, people_out: 0 }, 5), "?room=1");
  expect(await hub.count(1)).toBe(13);
});

test("equal reports from a device with no clock are different people", async () => {
  const hub = newHub();
  const report = { ...REPORTS["Milesight VS125 flows"](), time_info: { end_time: "1970-01-01T00:01:00Z" } };
  for (const _again of [1, 2]) await hub.post(report, "?room=1");
  expect(await hub.count(1)).toBe(10);
});

test.each([
  ["a join", { end_device_ids: { device_id: "d" }, join_accept: {} }, ""],
  ["a battery report", thingsStack({ battery: 12, region_count: 4, occupancy: 1 }), ""],
  ["a ChirpStack status", chirpStack({ period_in: 1 }), "&event=status"],
  ["a Milesight report with its sections off", { device_info: { device_sn: "a" } }, ""],
  ["an AXIS connection test", { apiName: "Axis Retail Data", sensor: { serial: "a" } }, ""],
  ["an empty Xovis push", { logics_data: { logics: [] } }, ""],
  ["a Hikvision motion alert", "<EventNotificationAlert><eventType>VMD</eventType></EventNotificationAlert>", ""],
  ["a Hikvision trigger", hikvision("signalTrigger", 1, 0), ""],
  ["a VergeSense null", { event_type: "space_report", space_id: 1, person_count: null }, ""],
])("%s is 200 with nothing accepted", async (_name, body, query) => {
  expect(await newHub().offer(body, `?room=1${query}`)).toMatchObject({ status: 200, body: { accepted: 0, seq: 0 } });
});

test("a device's password is neither stored nor echoed", async () => {
  const hub = newHub();
  const answer = await hub.fetch("/resources/cinemaevent?room=1", { method: "POST", body: REPORTS.Terabee() });
  const rows = await hub.inside(({ storage }) =>
    ["events", "sources"].map((table) => storage.sql.exec(`SELECT * FROM ${table}`).one()),
  );
  expect((await answer.text()) + JSON.stringify(rows)).not.toContain("hunter2");
});

test("XML entities are not expanded", async () => {
  const hub = newHub();
  const report = hikvision("timeRange", "&n;", 0);
  expect((await hub.offer(report.replace("?>", '?><!DOCTYPE a [<!ENTITY n "5">]>'), "?room=1")).status).toBe(400);
  expect((await hub.offer(report, "?room=1")).status).toBe(422);
});

describe("CloudEvents", () => {
  test("one event counts once across the three modes", async () => {
    const hub = newHub();
    const { data, ...attributes } = REPORTS.CloudEvents();
    const headers = Object.fromEntries(
      Object.entries(attributes).map(([name, value]) => [`ce-${name}`, encodeURIComponent(value)]),
    );
    expect((await hub.post(data, "?room=1", headers)).accepted).toBe(1);
    expect((await hub.post({ ...attributes, data_base64: btoa(JSON.stringify(data)) }, "?room=1")).duplicates).toBe(1);
    const batch = [REPORTS.CloudEvents(), { ...REPORTS.CloudEvents(1), data: [data, data] }];
    expect(await hub.post(batch, "?room=1")).toMatchObject({ accepted: 2, duplicates: 1, rooms: [{ occupation: 15 }] });
  });

  test("the handshake is answered", async () => {
    const headers = { "WebHook-Request-Origin": "events.example" };
    const answer = await newHub({ ADMIN_TOKEN: "x" }).stranger.fetch("/in/anything", { method: "OPTIONS", headers });
    expect([answer.status, answer.headers.get("WebHook-Allowed-Origin")]).toEqual([200, "events.example"]);
  });
});
