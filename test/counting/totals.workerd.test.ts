import { describe, expect, test } from "vitest";
import { at, newHub, setClock } from "../support/in-workerd.ts";

describe("running totals", () => {
  const reading = (totalIn, totalOut, time) => ({ room: 1, source: "door", totalIn, totalOut, time });

  test("the first is a baseline, a rise counts, and a fall is a restart", async () => {
    const hub = newHub();
    const counts = [];
    for (const totals of [
      [490, 480],
      [500, 480],
      [2, 0],
      [5, 1],
    ])
      counts.push((await hub.post(reading(...totals))).rooms[0].occupation);
    expect(counts).toEqual([0, 10, 12, 14]);
  });

  test("a fall in one direction restarts both", async () => {
    const hub = newHub();
    await hub.post([reading(500, 3, at(0)), reading(9, 5, at(1))]);
    expect(await hub.count(1)).toBe(4);
  });

  test("an older reading is already included", async () => {
    const hub = newHub();
    for (const event of [reading(10, 0, at(0)), reading(30, 5, at(2)), reading(20, 2, at(1)), reading(31, 5, at(3))])
      await hub.post(event);
    expect(await hub.count(1)).toBe(16);
  });

  test("a batch may be in any order", async () => {
    const hub = newHub();
    await hub.post([reading(30, 5, at(2)), reading(10, 0, at(0)), reading(20, 2, at(1))]);
    expect(await hub.count(1)).toBe(15);
  });

  test("a counter may report one direction at a time", async () => {
    const hub = newHub();
    for (const totals of [{ totalIn: 10 }, { totalOut: 7 }, { totalIn: 15 }, { totalOut: 9 }])
      await hub.post({ room: 1, source: "door", ...totals });
    expect(await hub.count(1)).toBe(3);
  });

  test("new totals under a frozen time count, after a later head count too", async () => {
    const hub = newHub();
    const frozen = "2031-03-04T18:00:00Z";
    setClock(frozen);
    await hub.post(reading(10, 0, frozen));
    await hub.post(reading(13, 0, frozen));
    expect(await hub.count(1)).toBe(3);
    setClock("2031-03-04T19:00:00Z");
    await hub.post({ room: 1, occupation: 50 });
    setClock("2031-03-04T19:01:00Z");
    await hub.post(reading(15, 0, frozen));
    expect(await hub.count(1)).toBe(52);
  });

  test("an absurd jump becomes the baseline", async () => {
    const hub = newHub();
    await hub.post(reading(10, 0));
    expect((await hub.post(reading(4_000_000, 0))).warnings[0]).toMatch(/new baseline/);
    await hub.post(reading(4_000_002, 0));
    expect(await hub.count(1)).toBe(2);
  });

  test("totals need a source", async () => {
    expect(await newHub().offer({ room: 1, totalIn: 1 })).toMatchObject({
      status: 422,
      body: { detail: expect.stringMatching(/source is missing/) },
    });
  });
});
