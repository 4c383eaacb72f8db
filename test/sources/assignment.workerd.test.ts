import { describe, expect, test } from "vitest";
import { newHub } from "../support/in-workerd.ts";
import { REPORTS } from "../support/reports.ts";

describe("sources", () => {
  test("one with no room gets 202, is listed, and counts from its last reading once assigned", async () => {
    const hub = newHub();
    const { status, body } = await hub.offer(REPORTS["Milesight totals"](0));
    expect([status, body.accepted, body.warnings[0]]).toEqual([202, 0, expect.stringContaining("6757A/2")]);
    expect((await hub.get("sources")).sources).toMatchObject([
      { into: null, outOf: null, lastReading: { totalIn: 900, totalOut: 850 }, lastSeen: expect.any(String) },
    ]);

    await hub.put("sources/6757A/2", { into: 3 });
    await hub.post(REPORTS["Milesight totals"](1), "?room=1");
    expect([await hub.count(1), await hub.count(3)]).toEqual([null, 5]);
  });

  test("one door joins two rooms, and counts once in each", async () => {
    const hub = newHub();
    await hub.post({ room: "Lobby", occupation: 20 });
    await hub.put("sources/door", { into: "Hall", outOf: "lobby" });
    for (const _again of [1, 2]) await hub.post({ source: "door", in: 6, out: 1, id: "a" });
    expect([await hub.count("Lobby"), await hub.count("Hall")]).toEqual([15, 5]);
  });

  test("a sensor mounted backwards is right after a swap", async () => {
    const hub = newHub();
    await hub.put("sources/door", { into: 1, outOf: null });
    await hub.put("sources/door", { into: null, outOf: 1 });
    await hub.post({ room: 1, source: "door", in: 1, out: 6 });
    expect(await hub.room(1)).toMatchObject({ occupation: 5, drift: 0 });
  });

  test("one whose room is removed waits for another", async () => {
    const hub = newHub();
    await hub.put("sources/door", { into: 1 });
    await hub.remove("rooms/1");
    expect((await hub.offer({ source: "door", in: 1 })).status).toBe(202);
    expect((await hub.call("PUT", "/resources/sources/door", { into: "a", outOf: "A" })).status).toBe(422);
  });
});
