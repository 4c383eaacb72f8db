import { describe, expect, test } from "vitest";
import { keyFor } from "../support/api.ts";
import { at, newHub } from "../support/in-workerd.ts";
import { chirpStack, thingsStack } from "../support/reports.ts";

const codes = ({ remarks = [] }) => remarks.map(({ code }) => code);

describe("a device that the hub does not know", () => {
  test("is warned, listed with its fields, and counts once they are mapped", async () => {
    const hub = newHub();
    const uplink = (n) => thingsStack({ LTR: 4, RTL: 1, state: "ok", password: 1234 }, n);
    expect(codes(await hub.post(uplink(0), "?room=1"))).toEqual(["device_unknown"]);
    expect((await hub.get("sources/foyer-east")).fields).toEqual({ LTR: 4, RTL: 1 });
    await hub.put("sources/foyer-east", { map: "in:LTR,out:RTL" });
    for (const n of [1, 1, 2]) await hub.post(uplink(n), "?room=1");
    expect(await hub.count(1)).toBe(6);
  });

  test("in a wrapping of its own is refused but listed, by its serial or else by its key", async () => {
    const hub = newHub();
    const report = {
      Serial: "s",
      Logs: [
        { T: at(0), In: 110, Out: 92 },
        { T: at(1), In: 160, Out: 95 },
      ],
    };
    expect(await hub.offer(report)).toMatchObject({ status: 422, body: { code: "no_count" } });
    expect((await hub.get("sources/s")).fields).toEqual({ "Logs.*.T": at(1), "Logs.*.In": 160, "Logs.*.Out": 95 });
    await hub.put("sources/s", { into: 1, map: "totalIn:Logs.*.In,totalOut:Logs.*.Out,time:Logs.*.T" });
    for (const _again of [1, 2]) await hub.post(report);

    const sensor = hub.withKey(await keyFor(hub, "publish"));
    await sensor.offer({ pax: "7" });
    await hub.put("sources/publish", { into: 2, map: "occupation:pax" });
    await sensor.post({ pax: "8" });
    expect([await hub.count(1), await hub.count(2)]).toEqual([47, 8]);
  });

  test.each([
    [{ device_info: { device_sn: "m" }, time_info: { time: at(0) }, heads: { seen: 8 } }, "m", "heads.seen"],
    [
      "<EventNotificationAlert><macAddress>h</macAddress><eventType>regionTargetNumberCounting</eventType><Rule><count>8</count></Rule></EventNotificationAlert>",
      "h",
      "Rule.count",
    ],
  ])("may be a known maker's, with counts under other names: %#", async (report, source, field) => {
    const hub = newHub();
    expect(codes(await hub.post(report, "?room=1"))).toEqual(["device_unknown"]);
    expect((await hub.get(`sources/${source}`)).fields).toEqual({ [field]: 8 });
    await hub.put(`sources/${source}`, { map: `occupation:${field}` });
    await hub.post(report, "?room=1");
    expect(await hub.count(1)).toBe(8);
  });

  test("whose decoder is off is told so", async () => {
    const { warnings } = await newHub().post({ ...chirpStack(undefined), data: "AXVk" });
    expect(warnings[0]).toMatch(/not decoded/);
  });

  test("is not what a known counter becomes by reporting its battery", async () => {
    const hub = newHub();
    await hub.post(thingsStack({ line_1_period_in: 1 }), "?room=1");
    expect(codes(await hub.post(thingsStack({ battery: 80 }, 1), "?room=1"))).toEqual([]);
    expect((await hub.get("sources")).sources).toHaveLength(1);
  });
});

describe("a map", () => {
  test.each(["in:LTR,out:RTL", "in:object.LTR,out:object.RTL"])(
    "%s keeps a wrapping's id, source and time",
    async (map) => {
      const hub = newHub();
      for (const _again of [1, 2]) await hub.post(chirpStack({ LTR: 4, RTL: 1 }), `?room=1&map=${map}`);
      expect((await hub.get("events")).events).toMatchObject([
        { in: 4, out: 1, id: "up-0", source: "70b3d500000000aa", time: "2025-06-01T17:00:00.000Z" },
      ]);
    },
  );

  test.each([
    [{ d: { in: 10, out: 8 } }, "in:d.in,out:d.uot"],
    ["d.in,d.out\n10,8\n", "in:d.in,out:d.uot"],
  ])("with a slip in it is warned of, by name", async (body, map) => {
    const { remarks } = await newHub().post(body, `?room=1&map=${map}`);
    expect(remarks).toContainEqual({ code: "map_unmatched", detail: expect.stringContaining("d.uot") });
  });

  test("that gives a field twice is refused", async () => {
    expect((await newHub().offer({ North: 1, South: 2 }, "?room=1&map=in:North,in:South")).status).toBe(422);
  });
});

describe("known makers", () => {
  test.each([
    [
      "IMBuildings",
      [
        { total_counter_a: 0, total_counter_b: 0, counter_a: 0 },
        { total_counter_a: 13, total_counter_b: 10, counter_a: 13 },
      ],
      3,
    ],
    [
      "Terabee",
      [
        { count_in: 5, count_out: 5 },
        { count_in: 9, count_out: 6 },
      ],
      3,
    ],
    ["Milesight VS321", [{ people_total_counts: 6, region_1: "occupied" }], 6],
  ])("%s over LoRaWAN", async (_name, payloads, count) => {
    const hub = newHub();
    for (const [n, payload] of payloads.entries()) await hub.post(thingsStack(payload, n), "?room=1");
    expect(await hub.count(1)).toBe(count);
  });

  test("Milesight's history counts the periods that never came, once", async () => {
    const hub = newHub();
    const period = (minute, period_in) => ({
      timestamp: Date.UTC(2025, 5, 1, 17, minute) / 1000 - 2,
      period_in,
      period_out: 1,
    });
    await hub.post(thingsStack({ period_in: 5, period_out: 1 }, 0), "?room=1");
    for (const n of [30, 31]) await hub.post(thingsStack({ history: [period(0, 5), period(10, 11)] }, n), "?room=1");
    expect(await hub.count(1)).toBe(14);
  });

  test("a Milesight line counts by its periods where its totals hold no count", async () => {
    const report = {
      line_total_data: [{ line: 1, capacity_counted: 3 }],
      line_periodic_data: [{ line: 1, in: 7, out: 2 }],
    };
    expect((await newHub().post(report, "?room=1")).rooms[0].occupation).toBe(5);
  });

  test("Milesight's single crossings count until its periods take over", async () => {
    const hub = newHub();
    const sections = [
      ["trigger", 1],
      ["trigger", 2],
      ["periodic", 3],
      ["trigger", 4],
      ["periodic", 4],
    ];
    const counts = [];
    for (const [name, people] of sections) {
      await hub.post({ [`line_${name}_data`]: [{ line: 1, in: people, out: 0 }] }, "?room=1");
      counts.push(await hub.count(1));
    }
    expect(counts).toEqual([1, 3, 3, 3, 7]);
  });

  test.each([{ connection_test: {} }, { status_data: { states: {} } }])(
    "Xovis's %j is 200, with nothing counted",
    async (body) => {
      expect(await newHub().post(body, "?room=1")).toMatchObject({ accepted: 0, warnings: [] });
    },
  );
});

test("a room may be called by its name, unless that is another's id or is shared", async () => {
  const hub = newHub();
  for (const [room, name] of [
    [1, "Screen 5"],
    [2, "3"],
    [3, "Twin"],
    [4, "twin"],
  ])
    await hub.put(`rooms/${room}`, { name });
  const { rooms } = await hub.post([
    { room: "screen 5", in: 1 },
    { room: "3", in: 1 },
  ]);
  expect(rooms.map(({ room }) => room)).toEqual(["1", "3"]);
  expect((await hub.offer({ room: "Twin", in: 1 })).status).toBe(422);
});
