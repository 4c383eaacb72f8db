import { describe, expect, test } from "vitest";
import { newHub } from "../support/in-workerd.ts";

describe("the four kinds of count", () => {
  test("a new hub has four rooms and no counts", async () => {
    const { seq, rooms } = await newHub().get("rooms");
    expect(seq).toBe(0);
    expect(rooms.map(({ room }) => room)).toEqual(["1", "2", "3", "4"]);
    expect(rooms[0]).toEqual({
      room: "1",
      name: "Room 1",
      state: "open",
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
