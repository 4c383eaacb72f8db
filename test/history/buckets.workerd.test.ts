import { describe, expect, test } from "vitest";
import { at, newHub } from "../support/in-workerd.ts";

describe("history", () => {
  test("sums up each bucket, carries quiet ones forward, and takes in late events", async () => {
    const hub = newHub();
    await hub.post([
      { room: 1, occupation: 10, time: at(10) },
      { room: 1, in: 6, out: 1, time: at(12) },
      { room: 1, partySize: -9, time: at(35) },
    ]);
    await hub.post({ room: 1, partySize: -2, time: at(14) });
    expect((await hub.get(`rooms/1/history?from=${at(0)}&to=${at(50)}&step=600`)).buckets).toMatchObject([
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
