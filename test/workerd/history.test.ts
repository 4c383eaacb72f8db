import { describe, expect, test } from "vitest";
import { at, newHub, setClock } from "../support/in-workerd.ts";

const csvOf = async (hub, query = "") => {
  const response = await hub.fetch(`/resources/events${query}`, { headers: { Accept: "text/csv" } });
  return new Uint8Array(await response.arrayBuffer());
};
const countsOf = async (hub) =>
  (await hub.get("rooms")).rooms
    .map(({ room, occupation, drift, time }) => ({ room, occupation, drift, time }))
    .sort((a, b) => a.room.localeCompare(b.room));

describe("history", () => {
  test("sums up each bucket, carries quiet ones forward, and takes in late events", async () => {
    const hub = newHub();
    await hub.post([
      { room: 1, occupation: 10, time: at(10) },
      { room: 1, in: 6, out: 1, time: at(12) },
      { room: 1, partySize: -9, time: at(35) },
    ]);
    await hub.post({ room: 1, partySize: -2, time: at(14) });
    expect((await hub.get(`rooms/1/history?from=${at(0)}&to=${at(50)}&step=600`)).buckets).toEqual([
      { time: at(0), min: null, max: null, last: null, in: 0, out: 0 },
      { time: at(10), min: 10, max: 15, last: 13, in: 6, out: 3 },
      { time: at(20), min: 13, max: 13, last: 13, in: 0, out: 0 },
      { time: at(30), min: 4, max: 13, last: 4, in: 0, out: 9 },
      { time: at(40), min: 4, max: 4, last: 4, in: 0, out: 0 },
    ]);
  });

  test("is the last day by default, up to the event just posted", async () => {
    const hub = newHub();
    await hub.post({ room: 1, occupation: 3 });
    const { buckets } = await hub.get("rooms/1/history");
    expect([buckets.length, buckets.at(-1).last]).toEqual([96, 3]);
  });

  test.each([
    [`from=${at(0)}&to=${at(10_001)}&step=60`, /10001 buckets.*step of at least 61/],
    [`from=${at(5)}&to=${at(0)}`, /from must be before to/],
    ["step=0", /step must be/],
    ["from=soon", /from must be/],
  ])("?%s is 422", async (query, detail) => {
    const { status, body } = await newHub().call("GET", `/resources/rooms/1/history?${query}`);
    expect([status, body.detail]).toEqual([422, expect.stringMatching(detail)]);
  });
});

describe("the event log", () => {
  test("says when, from where and under which key, and drops unknown fields", async () => {
    setClock("2031-05-01T18:00Z");
    const hub = newHub();
    const { key } = await hub.create("keys", { name: "East door", role: "publish" });
    await hub.withKey(key).post({ room: 1, partySize: -2, time: at(0), source: "east", id: "a", photo: "…" });
    expect(await hub.get("events")).toEqual({
      events: [
        {
          seq: 1,
          room: "1",
          kind: "party",
          partySize: -2,
          time: at(0),
          arrived: "2031-05-01T18:00:00.000Z",
          source: "east",
          id: "a",
          key: "East door",
        },
      ],
      next: null,
    });
  });

  test("pages without gaps while events arrive, and filters", async () => {
    const hub = newHub();
    await hub.post(Array.from({ length: 25 }, (_, minute) => ({ room: 1 + (minute % 2), in: 1, time: at(minute) })));
    const seen = [];
    for (let after = 0; after !== null; ) {
      const page = await hub.get(`events?after=${after}&limit=10`);
      seen.push(...page.events.map(({ seq }) => seq));
      after = page.next;
      await hub.post({ room: 3, in: 1, time: at(0) });
    }
    expect(seen).toEqual(Array.from({ length: 27 }, (_, index) => index + 1));
    expect((await hub.get(`events?room=2&from=${at(3)}&to=${at(7)}`)).events.map(({ time }) => time)).toEqual([
      at(3),
      at(5),
    ]);
  });

  test("as CSV opens in a spreadsheet with text still text", async () => {
    const hub = newHub();
    await hub.post({ room: "=1+1", partySize: -2, source: '@a;"b"' });
    const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(await csvOf(hub));
    expect(text).toMatch(/^\ufeffseq,room,time,.*\r\n1,'=1\+1,.*,-2,.*,"'@a;""b""",,local\r\n$/);
  });

  test("an export, posted to an empty hub, gives the same rooms and counts", async () => {
    const hub = newHub();
    await hub.put("sources/door", { into: "Hall", outOf: 1 });
    for (const event of [
      { room: 1, occupation: 20, time: at(0) },
      { source: "door", totalIn: 100, totalOut: 50, time: at(1) },
      { source: "door", totalIn: 109, totalOut: 52, time: at(2), id: "x" },
      { room: 1, partySize: -30, time: at(1) },
      ...["=1+1", "'=a", '"quoted"', "-1", "a,b", "映画館", "007"].map((room) => ({ room, occupation: -3 })),
      Array.from({ length: 2500 }, () => ({ room: 2, in: 1 })),
    ]) {
      await hub.post(event);
    }
    for (const exported of [await csvOf(hub), await hub.get("events?limit=10000")]) {
      const restored = newHub();
      await restored.post(exported);
      expect(await countsOf(restored)).toEqual(await countsOf(hub));
    }
  });

  test("an export posted back to its own hub changes nothing, and ids are still known after a restore", async () => {
    const [hub, restored] = [newHub(), newHub()];
    const ticket = { room: 1, partySize: 3, id: "ticket" };
    await hub.post([ticket, { room: 1, in: 2 }]);
    expect(await hub.post(await csvOf(hub))).toMatchObject({ accepted: 0, duplicates: 2, rooms: [{ occupation: 5 }] });
    await restored.post(await csvOf(hub));
    expect(await restored.post(ticket)).toMatchObject({ duplicates: 1, rooms: [{ occupation: 5 }] });
  });
});

describe("retention", () => {
  test("prunes in small steps, and changes neither counts nor what an export restores", async () => {
    setClock("2031-01-01T00:00Z");
    const hub = newHub();
    await hub.put("settings", { retentionDays: 30 });
    await hub.post([
      { room: 1, out: 4 },
      ...Array.from({ length: 1200 }, () => ({ room: 1, in: 1 })),
      { room: 2, occupation: 5 },
    ]);
    setClock("2031-01-25T00:00Z");
    await hub.post({ room: 1, in: 10 });
    const before = await hub.get("rooms");
    const logged = async () => (await hub.get("events?limit=10000")).events;

    await hub.runUntil("2031-01-31T00:00:00Z");
    expect(await logged()).toHaveLength(1203);
    await hub.runUntil("2031-01-31T00:00:01Z");
    expect(await logged()).toHaveLength(704);
    await hub.runUntil("2031-02-01T00:00Z");
    expect(await logged()).toMatchObject([
      { kind: "carried", occupation: 1200, drift: 4 },
      { kind: "carried", occupation: 5 },
      { in: 10 },
    ]);
    expect(await hub.get("rooms")).toEqual(before);

    await hub.post({ room: 1, out: 1, time: "2031-01-20T00:00Z" });
    expect(await hub.room(1)).toMatchObject({ occupation: 1209, drift: 4 });
    const restored = newHub();
    await restored.post(await csvOf(hub));
    expect(await countsOf(restored)).toEqual(await countsOf(hub));

    const { seq } = await hub.get("rooms");
    await hub.runUntil("2032-01-01T00:00Z");
    expect([await hub.alarm(), (await hub.get("rooms")).seq, await hub.count(1)]).toEqual([null, seq, 1209]);
  });

  test("remembers ids for seven days however short it is set", async () => {
    setClock("2031-01-01T00:00Z");
    const hub = newHub();
    await hub.put("settings", { retentionDays: 1 });
    const repeat = async () => [
      await hub.post({ room: 1, in: 1, id: "a" }),
      await hub.post({ room: 1, in: 1 }, "", { "Idempotency-Key": "k" }),
    ];
    await repeat();
    await hub.runUntil("2031-01-08T00:00Z");
    expect(await repeat()).toMatchObject([{ duplicates: 1 }, { duplicates: 1 }]);
  });
});
