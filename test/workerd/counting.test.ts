import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { at, newHub, setClock } from "../support/in-workerd.ts";

const minutes = (days) => days * 24 * 60;

describe("the four kinds of count", () => {
  test("a new hub has four rooms and no counts", async () => {
    const { seq, rooms } = await newHub().get("rooms");
    expect(seq).toBe(0);
    expect(rooms.map(({ room }) => room)).toEqual(["1", "2", "3", "4"]);
    expect(rooms[0]).toEqual({
      room: "1",
      name: "Room 1",
      occupation: null,
      capacity: null,
      level: "ok",
      drift: 0,
      movie: null,
      seq: 0,
      time: null,
    });
  });

  test("head counts set, and parties and flows move", async () => {
    const hub = newHub();
    const counts = [];
    for (const count of [{ occupation: 42 }, { partySize: -3 }, { in: 6, out: 1 }, { out: 4 }, { in: 2 }]) {
      counts.push((await hub.post({ room: 1, ...count })).rooms[0].occupation);
    }
    expect(counts).toEqual([42, 39, 44, 40, 42]);
  });

  test("a flow is one net step", async () => {
    const { rooms } = await newHub().post({ room: 1, in: 5, out: 5 });
    expect(rooms[0]).toMatchObject({ occupation: 0, drift: 0 });
  });

  test("the floor at zero is kept as drift until the next head count", async () => {
    const hub = newHub();
    for (const partySize of [10, -13, 2]) await hub.post({ room: 1, partySize });
    expect(await hub.room(1)).toMatchObject({ occupation: 2, drift: 3 });
    expect((await hub.post({ room: 1, occupation: 7 })).rooms[0]).toMatchObject({ occupation: 7, drift: 0 });
    expect((await hub.post({ room: 1, occupation: -4 })).rooms[0]).toMatchObject({ occupation: 0, drift: 4 });
  });

  test("the floor is the room's, not a door's", async () => {
    const hub = newHub();
    await hub.post({ room: 1, source: "a", partySize: 1 });
    await hub.post({ room: 1, source: "b", partySize: -1 });
    expect(await hub.room(1)).toMatchObject({ occupation: 0, drift: 0 });
  });

  test("50 at once in, and 50 at once out", async () => {
    const hub = newHub();
    const crowd = (partySize) => Promise.all(Array.from({ length: 50 }, () => hub.post({ room: 1, partySize })));
    await crowd(1);
    expect(await hub.count(1)).toBe(50);
    await crowd(-1);
    expect(await hub.room(1)).toMatchObject({ occupation: 0, drift: 0 });
  });

  test.each([
    [[1, " 1 ", "1.0", "1"], "1"],
    [["Main Hall", "main hall", " MAIN HALL", "Main\u00a0Hall", "Main  Hall"], "Main Hall"],
    [["Cafe\u0301", "CAFÉ"], "Café"],
    [["Große Bühne", "GROSSE BÜHNE"], "Große Bühne"],
    [["__proto__", "__PROTO__"], "__proto__"],
  ])("%j are one room", async (spellings, kept) => {
    const hub = newHub();
    for (const room of spellings) await hub.post({ room, partySize: 1 });
    expect(await hub.room(spellings.at(-1))).toMatchObject({ room: kept, occupation: spellings.length });
  });
});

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

describe("time", () => {
  test("a late exit from before a head count changes nothing now", async () => {
    const hub = newHub();
    await hub.post({ room: 1, occupation: 40, time: at(10) });
    await hub.post({ room: 1, partySize: -5, time: at(5) });
    expect(await hub.room(1)).toMatchObject({ occupation: 40, drift: 0, time: at(10) });
  });

  test("a late entry from before exits that hit zero is worked back in", async () => {
    const hub = newHub();
    await hub.post({ room: 1, partySize: -3, time: at(10) });
    await hub.post({ room: 1, partySize: 5, time: at(5) });
    expect(await hub.room(1)).toMatchObject({ occupation: 2, drift: 0 });
  });

  test("ties go in order of arrival", async () => {
    const hub = newHub();
    await hub.post({ room: 1, partySize: 1, time: at(9) });
    await hub.post([5, 9].map((occupation) => ({ room: 1, occupation, time: at(0) })));
    await hub.post({ room: 1, partySize: 2, time: at(0) });
    expect(await hub.count(1)).toBe(12);
  });

  test.each([
    ["2999-01-01T00:00:00Z", /future/],
    ["2000-12-31T23:59:59Z", /unset clock/],
    [0, /unset clock/],
  ])("%s means the time of arrival, with a warning", async (time, warning) => {
    setClock("2031-03-04T18:00:00Z");
    const { rooms, warnings } = await newHub().post({ room: 1, occupation: 1, time });
    expect(rooms[0].time).toBe("2031-03-04T18:00:00.000Z");
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  test("seven days late is taken, and any more is refused", async () => {
    const hub = newHub();
    await hub.post({ room: 1, partySize: 1, time: at(minutes(7)) });
    await hub.post({ room: 1, partySize: 1, time: at(0) });
    const refusal = await hub.offer({ room: 1, partySize: 1, time: at(-1) });
    expect([refusal.status, refusal.body.detail]).toEqual([422, expect.stringMatching(/7 days older/)]);
    expect(await hub.count(1)).toBe(2);
  });

  test("any order and repetition gives the count and the history of a plain sort and fold", async () => {
    const count = fc.oneof(
      { weight: 1, arbitrary: fc.record({ occupation: fc.integer({ min: -3, max: 30 }) }) },
      { weight: 40, arbitrary: fc.record({ partySize: fc.integer({ min: -6, max: 6 }) }) },
      { weight: 40, arbitrary: fc.record({ in: fc.nat(5), out: fc.nat(5) }) },
    );
    // Long enough to cross several of the log's checkpoints.
    const evenings = fc.array(count, { minLength: 1, maxLength: 300, size: "max" }).chain((counts) => {
      const events = counts.map((fields, minute) => ({ room: 1, id: `e${minute}`, time: at(minute), ...fields }));
      const deliveries = fc.subarray(events).chain((repeats) => {
        const all = [...events, ...repeats];
        return fc.shuffledSubarray(all, { minLength: all.length });
      });
      return fc.tuple(fc.constant(events), deliveries, fc.integer({ min: 1, max: 40 }));
    });

    const property = fc.asyncProperty(evenings, async ([events, deliveries, batchSize]) => {
      const hub = newHub();
      for (let start = 0; start < deliveries.length; start += batchSize)
        await hub.post(deliveries.slice(start, start + batchSize));

      let [occupation, drift] = [0, 0];
      const afterEach = events.map((event) => {
        if ("occupation" in event) [occupation, drift] = [event.occupation, 0];
        else occupation += event.partySize ?? event.in - event.out;
        if (occupation < 0) [occupation, drift] = [0, drift - occupation];
        return occupation;
      });
      expect(await hub.room(1)).toMatchObject({ occupation, drift, time: events.at(-1).time });
      const half = Math.floor(events.length / 2);
      const { buckets } = await hub.get(`rooms/1/history?from=${at(half)}&to=${at(events.length)}&step=60`);
      expect(buckets.map(({ last }) => last)).toEqual(afterEach.slice(half));
    });
    await fc.assert(property, { seed: 20_310_304, numRuns: 30 });
  });
});

describe("repeats", () => {
  test("an id counts once for each source, however it is spelled", async () => {
    const hub = newHub();
    const event = { room: 1, in: 2, id: 7, source: "a" };
    expect(await hub.post([event, event])).toMatchObject({ accepted: 1, duplicates: 1, seq: 1 });
    expect(await hub.post({ room: " 1", in: "2", out: 0, id: "7", source: "a" })).toMatchObject({
      accepted: 0,
      duplicates: 1,
      seq: 1,
    });
    expect((await hub.post({ ...event, source: "b" })).rooms[0].occupation).toBe(4);
  });

  test("an id with other content is 409, and takes its whole request with it", async () => {
    const hub = newHub();
    await hub.post({ room: 1, partySize: 2, id: "x" });
    expect(
      (
        await hub.offer([
          { room: 2, partySize: 1 },
          { room: 1, partySize: 3, id: "x" },
        ])
      ).status,
    ).toBe(409);
    expect([await hub.count(1), await hub.count(2)]).toEqual([2, null]);
  });

  test("an Idempotency-Key does the same for a request", async () => {
    const hub = newHub();
    const headers = { "Idempotency-Key": "k" };
    const events = [
      { room: 1, partySize: 2 },
      { room: 1, partySize: 3 },
    ];
    await hub.post(events, "", headers);
    expect(await hub.post(events, "", headers)).toMatchObject({
      accepted: 0,
      duplicates: 2,
      rooms: [{ occupation: 5 }],
    });
    expect((await hub.offer(events[0], "", headers)).status).toBe(409);
  });
});
