import { describe, expect, test } from "vitest";
import { countsOf, csvOf, range } from "../support/api.ts";
import { newHub, setClock } from "../support/in-workerd.ts";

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
    const logged = async () => (await hub.get("events?limit=10000")).events;

    await hub.runUntil("2031-01-31T00:00:00Z");
    const before = await hub.get("rooms");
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

    await hub.runUntil("2031-02-03T00:00Z");
    const { seq } = await hub.get("rooms");
    await hub.runUntil("2032-01-01T00:00Z");
    expect([await hub.alarm(), (await hub.get("rooms")).seq, await hub.count(1)]).toEqual([null, seq, 1209]);
  });

  test("works off a backlog by a daily allowance, since deletes are billed", async () => {
    setClock("2031-01-01T00:00Z");
    const hub = newHub();
    for (const _ of range(2)) await hub.post(range(8000).map(() => ({ room: 1, in: 1 })));
    const logged = () => hub.inside(({ storage }) => storage.sql.exec("SELECT count(*) AS n FROM events").one().n);
    await hub.runUntil("2031-03-01T00:00Z");
    await hub.put("settings", { retentionDays: 7 });
    await hub.runUntil("2031-03-01T23:00Z");
    expect(await logged()).toBe(6001);
    await hub.runUntil("2031-03-02T23:00Z");
    expect([await logged(), await hub.count(1)]).toEqual([4001, 16_000]);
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
