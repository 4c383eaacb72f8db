import { describe, expect, test } from "vitest";
import { countsOf, csvOf } from "../support/api.ts";
import { at, newHub, setClock } from "../support/in-workerd.ts";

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
