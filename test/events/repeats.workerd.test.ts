import { describe, expect, test } from "vitest";
import { newHub } from "../support/in-workerd.ts";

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
