import { describe, expect, test } from "vitest";
import { newHub, setClock } from "../support/in-workerd.ts";

describe("the nightly reset", () => {
  const start = async (time, settings) => {
    setClock(time);
    const hub = newHub();
    await hub.put("settings", settings);
    await hub.post({ room: 1, occupation: 30 });
    return hub;
  };
  const resets = async (hub) =>
    (await hub.get("events")).events
      .filter(({ source }) => source === "nightly-reset")
      .map(({ time }) => time.slice(5, 16));

  test.each([
    ["2031-03-28T12:00Z", "2031-03-31T12:00Z", ["03-29T01:30", "03-30T01:30", "03-31T00:30"]],
    ["2031-10-24T12:00Z", "2031-10-27T12:00Z", ["10-25T00:30", "10-26T00:30", "10-27T01:30"]],
  ])("at 02:30 comes once a day while the clocks change after %s", async (from, to, times) => {
    const hub = await start(from, { timeZone: "Europe/Berlin", resetAt: "02:30" });
    await hub.runUntil(to);
    await hub.ringAlarm();
    expect(await resets(hub)).toEqual(times);
    expect([await hub.count(1), await hub.count(2)]).toEqual([0, null]);
  });

  test("that fell while the hub was down is logged at its proper time, before anyone reads", async () => {
    const hub = await start("2031-05-01T22:00Z", { resetAt: "04:00" });
    await hub.crash();
    setClock("2031-05-03T09:00Z");
    expect(await hub.room(1)).toMatchObject({ occupation: 0, time: "2031-05-03T04:00:00.000Z" });
    await hub.post([
      { room: 1, in: 5, time: "2031-05-03T03:59Z" },
      { room: 1, in: 2, time: "2031-05-03T04:01Z" },
    ]);
    expect([await hub.count(1), await resets(hub)]).toEqual([2, ["05-02T04:00", "05-03T04:00"]]);
  });

  test("that rings late keeps those who came in meanwhile", async () => {
    const hub = await start("2031-05-01T22:00Z", { resetAt: "04:00" });
    setClock("2031-05-02T04:01Z");
    await hub.post({ room: 1, in: 3 });
    await hub.ringAlarm();
    expect(await hub.count(1)).toBe(3);
  });

  test("leaves no alarm once it is switched off", async () => {
    const hub = newHub();
    expect(await hub.alarm()).toBeNull();
    await hub.put("settings", { resetAt: "04:00" });
    expect(new Date(await hub.alarm()).getUTCHours()).toBe(4);
    await hub.put("settings", { resetAt: null });
    expect(await hub.alarm()).toBeNull();
  });
});
