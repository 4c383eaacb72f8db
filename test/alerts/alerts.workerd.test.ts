import { describe, expect, test } from "vitest";
import { newHub, setClock } from "../support/in-workerd.ts";

describe("alerts", () => {
  const watched = async () => {
    setClock("2031-05-01T18:00Z");
    const hub = newHub();
    await hub.put("rooms/1", { capacity: 100 });
    const client = await hub.connect();
    // A notice of our own marks the end, so that one alert too many would be seen.
    const alerts = async () => {
      const text = crypto.randomUUID();
      await hub.create("notices", { text });
      await expect.poll(() => client.frames("notice").at(-1)?.text).toBe(text);
      return client.frames("notice").flatMap(({ alert }) => alert ?? []);
    };
    return { hub, alerts };
  };

  test("a count hovering at the limit makes one of each", async () => {
    const { hub, alerts } = await watched();
    for (const occupation of [99, 100, 99, 100, 101, 100, 99, 101, 98, 100]) await hub.post({ room: 1, occupation });
    expect(await alerts()).toEqual(["full", "over"]);
    for (const occupation of [90, 50, 100]) await hub.post({ room: 1, occupation });
    expect(await alerts()).toEqual(["full", "over", "clear", "full"]);
  });

  test("a room that stays just below its limit clears after five minutes", async () => {
    const { hub, alerts } = await watched();
    for (const occupation of [100, 99]) await hub.post({ room: 1, occupation });
    await hub.runUntil("2031-05-01T18:04:59Z");
    expect(await alerts()).toEqual(["full"]);
    await hub.runUntil("2031-05-01T18:05Z");
    expect(await alerts()).toEqual(["full", "clear"]);
  });

  test("lowering a capacity alerts too", async () => {
    const { hub, alerts } = await watched();
    await hub.post({ room: 1, occupation: 60 });
    await hub.put("rooms/1", { capacity: 50 });
    expect(await alerts()).toEqual(["over"]);
  });

  test("a regular source that falls silent alerts once, and marks its room until it is back", async () => {
    const { hub, alerts } = await watched();
    for (const minute of [0, 1, 2, 3]) {
      setClock(`2031-05-01T18:0${minute}Z`);
      await hub.post([
        { room: 1, source: "regular", in: 1 },
        { room: 1, source: "usher", partySize: 1 },
      ]);
    }
    await hub.post({ room: 1, source: "once", in: 1 });
    await hub.runUntil("2031-05-01T18:32Z");
    expect(await alerts()).toEqual([]);
    await hub.runUntil("2031-05-01T23:00Z");
    expect([await alerts(), (await hub.room(1)).silentSources]).toEqual([["silent"], ["regular"]]);
    expect((await hub.post({ room: 1, source: "regular", in: 1 })).rooms[0]).not.toHaveProperty("silentSources");
    expect(await alerts()).toEqual(["silent", "resumed"]);
  });
});
