// Storage that commit 9ec6910 wrote, opened by today's code. Answers may gain fields, and may lose nothing.

import { abortAllDurableObjects } from "cloudflare:test";
import { Webhook } from "standardwebhooks";
import { beforeEach, expect, test, vi } from "vitest";
import { statusOf } from "../support/api.ts";
import { ADMIN_TOKEN, hubAt, setClock } from "../support/in-workerd.ts";
import annexDump from "./released/annex.sql?raw";
import mainDump from "./released/main.sql?raw";

// What that hub showed once, and stored only as hashes.
const KEYS = {
  usher: "JV5v0cQq8HAOkRjmBIZQiI",
  wall: "M7n7yZvsIpp8gDiYQjPLkH",
  revoked: "UGuCBUeRvBmGGLIUi07mUt",
  annex: "FBQizkl3WPognt7EHT6sKd",
};
const TARGET = { id: "qUEJuhJquN", url: "http://127.0.0.1:33587/hook", on: "alerts", format: "json" };
const TARGET_SECRET = "whsec_XbEzT7vzp5CyGMyUpe9xkBgLJViXJTesVTKOoQoEwyQ=";

const at = (time) => `2101-03-04T${time}:00.000Z`;
const TICKET = { room: 1, partySize: 3, id: "ticket-1", source: "till", time: at("18:20") };

const variables = { ADMIN_TOKEN, VENUES: "annex" };
const hub = hubAt("http://localhost", "main", variables);
const annex = hubAt("http://localhost/venues/annex", "venues/annex", variables);

function restore(venue, dump, alarm) {
  return venue.inside(async ({ storage }) => {
    await storage.deleteAll();
    storage.sql.exec(dump);
    await storage.setAlarm(new Date(alarm));
    await storage.sync();
  });
}

beforeEach(async () => {
  // Just after the old hub stopped, and before the alarms that it had set.
  setClock("2101-03-04T19:00:03Z");
  vi.spyOn(globalThis, "fetch").mockImplementation(async () => new Response());
  await restore(hub, mainDump, "2101-03-04T19:00:04.582Z");
  await restore(annex, annexDump, "2102-04-08T19:00:03.595Z");
  await abortAllDurableObjects();
});

test("rooms keep their counts, and seq goes on from where it was", async () => {
  expect(await hub.get("rooms")).toMatchObject({
    // Room 2 gains a doubt, which is a change.
    seq: 19,
    rooms: [
      { room: "1", name: "Grand", occupation: 45, capacity: 100, movie: { id: 1, title: "Dusk" }, time: at("18:35") },
      { room: "2", name: "Room 2", occupation: 3, capacity: null, drift: 3, movie: null, doubts: [{ kind: "drift" }] },
      { room: "3", occupation: 6, drift: 0 },
      { room: "Café", occupation: 12, capacity: 10, level: "over", movie: { id: 2 } },
    ],
  });
  expect(await hub.post({ room: "CAFÉ", out: 1 })).toMatchObject({
    rooms: [{ room: "Café", occupation: 11, seq: 20 }],
  });
});

test("a removed room and a removed movie stay gone", async () => {
  expect((await hub.post({ room: 4, in: 1, time: at("17:00") })).rooms).toMatchObject([{ occupation: 1 }]);
  await hub.create("movies", { title: "Dawn" });
  expect((await hub.get("movies")).movies).toMatchObject([
    { id: 1, title: "Dusk" },
    { id: 2, title: "L'Été" },
    { id: 4, title: "Dawn" },
  ]);
});

test("the log is whole", async () => {
  const { events } = await hub.get("events");
  expect(events).toMatchObject([
    { seq: 6, room: "1", kind: "headCount", occupation: 40, time: at("18:10"), source: null, id: null, key: "admin" },
    { ...TICKET, seq: 7, room: "1", kind: "party", arrived: "2101-03-04T19:00:02.456Z", key: "Usher" },
    { seq: 8, room: "2", kind: "flow", in: 0, out: 3 },
    { seq: 9, room: "2", kind: "flow", in: 6, out: 1 },
    { seq: 10, room: "1", kind: "totals", in: 0, out: 0, readingIn: 500, readingOut: 480, source: "door" },
    { seq: 11, room: "2", kind: "totals", in: 0, out: 0 },
    { seq: 12, room: "1", kind: "totals", in: 4, out: 2, readingIn: 504, readingOut: 482 },
    { seq: 13, room: "2", kind: "totals", in: 2, out: 4 },
    ...[14, 15, 16].map((seq) => ({ seq, room: "3", in: 2, source: "beam" })),
    { seq: 17, room: "Café", occupation: 10 },
    { seq: 18, room: "Café", partySize: 2 },
  ]);
});

test("history has the old events, and a late one is worked in among them", async () => {
  const history = async () => (await hub.get(`rooms/2/history?from=${at("18:20")}&to=${at("18:40")}&step=600`)).buckets;
  expect(await history()).toMatchObject([
    { last: 5, in: 6, out: 4 },
    { last: 3, in: 2, out: 4 },
  ]);
  expect((await hub.post({ room: 2, in: 4, time: at("18:15") })).rooms).toMatchObject([{ occupation: 4, drift: 0 }]);
  expect(await history()).toMatchObject([{ last: 6 }, { last: 4 }]);
});

test("a retried id or Idempotency-Key is a duplicate, and either with other content is 409", async () => {
  // Byte for byte what was sent then.
  const batch = [
    { room: 2, out: 3, time: "2101-03-04T18:20:00Z" },
    { room: 2, in: 6, out: 1, time: "2101-03-04T18:25:00Z" },
  ];
  const headers = { "Idempotency-Key": "batch-1" };
  expect(await hub.post(TICKET)).toMatchObject({ accepted: 0, duplicates: 1, rooms: [{ occupation: 45 }] });
  expect(await hub.post(batch, "", headers)).toMatchObject({ accepted: 0, duplicates: 2, rooms: [{ occupation: 3 }] });
  expect((await hub.offer({ ...TICKET, partySize: 4 })).status).toBe(409);
  expect((await hub.offer(batch[0], "", headers)).status).toBe(409);
});

test("sources keep their rooms, and the next totals count only their rise", async () => {
  expect((await hub.get("sources")).sources).toMatchObject([
    { source: "beam", room: "3", lastReading: { in: 2 }, lastSeen: "2101-03-04T19:00:02.554Z", silent: false },
    { source: "door", into: "1", outOf: "2", lastReading: { totalIn: 504, totalOut: 482 } },
    { source: "spare", into: null, outOf: null, room: null, lastReading: { totalIn: 70, totalOut: 60 } },
    { source: "till", room: "1" },
  ]);
  await hub.post({ source: "door", totalIn: 507, totalOut: 483 });
  await hub.put("sources/spare", { into: 3 });
  await hub.post({ source: "spare", totalIn: 75, totalOut: 61 });
  expect([await hub.count(1), await hub.count(2), await hub.count(3)]).toEqual([47, 1, 10]);
});

test("a source that was regular is missed when it falls silent", async () => {
  await hub.runUntil(at("19:44"));
  expect(await hub.get("sources/beam")).toMatchObject({ silent: false });
  await hub.runUntil(at("19:46"));
  expect(await hub.room(3)).toMatchObject({ silentSources: ["beam"] });
});

test("keys may do what they could, and no more", async () => {
  expect((await hub.get("keys")).keys).toMatchObject([
    { id: "amHJjqhSiz", name: "Usher", role: "publish", rooms: ["1"], created: "2101-03-04T19:00:02.380Z" },
    { id: "2Bse9nhtXr", name: "Wall", role: "view", rooms: null },
  ]);
  const abilities = async (api) => [
    await statusOf(api, "GET", "/resources/rooms"),
    (await api.offer({ room: 1, in: 1 })).status,
    (await api.offer({ room: 2, in: 1 })).status,
  ];
  expect(await abilities(hub.withKey(KEYS.usher))).toEqual([200, 200, 403]);
  expect(await abilities(hub.withKey(KEYS.wall))).toEqual([200, 403, 403]);
  expect(await abilities(hub.withKey(KEYS.revoked))).toEqual([401, 401, 401]);
});

test("queued messages are delivered in order, under their old ids and signed with the old secret", async () => {
  expect((await hub.get("targets")).targets).toMatchObject([
    { ...TARGET, queued: 2, dropped: 0, lastResult: { ok: false, status: 503 } },
  ]);
  setClock("2101-03-04T19:00:05Z");
  await hub.ringAlarm();
  await expect.poll(() => hub.get(`targets/${TARGET.id}`)).toMatchObject({ queued: 0, lastResult: { ok: true } });

  const delivered = fetch.mock.calls.map(([url, init]) => {
    const headers = Object.fromEntries(new Headers(init.headers));
    return [`${url}`, headers["webhook-id"], new Webhook(TARGET_SECRET).verify(init.body, headers).data.text];
  });
  expect(delivered).toEqual([
    [TARGET.url, "msg_a62346ab-386c-4729-820e-89055023387e", "Café is full: 10 of 10."],
    [TARGET.url, "msg_86c92e1c-c4ab-44b0-8184-2cf556ad38b9", "Café is over capacity: 12 of 10."],
  ]);
});

test("a room that had alerted does not alert again, and clears", async () => {
  const client = await hub.connect();
  for (const occupation of [13, 0]) await hub.post({ room: "Café", occupation });
  await expect.poll(() => client.frames("notice").map(({ alert }) => alert)).toEqual(["clear"]);
});

test("settings hold, and the nightly reset comes when it was due", async () => {
  expect(await hub.get("settings")).toMatchObject({
    name: "Rex",
    timeZone: "Europe/Berlin",
    resetAt: "04:30",
    staleAfterMinutes: 45,
    retentionDays: 90,
  });
  await hub.runUntil("2101-03-05T03:31Z");
  expect(await hub.room(1)).toMatchObject({ occupation: 0, time: "2101-03-05T03:30:00.000Z" });
});

test("a second venue keeps what was its own", async () => {
  const ticket = { room: 1, occupation: 7, id: "ticket-1", source: "till", time: at("18:15") };
  expect(await annex.get("settings")).toMatchObject({ name: "Annex", timeZone: "UTC", resetAt: null });
  expect(await annex.withKey(KEYS.annex).post(ticket)).toMatchObject({
    duplicates: 1,
    rooms: [{ name: "Room 1", occupation: 7, doubts: [{ kind: "stale" }] }],
  });
  expect((await hub.withKey(KEYS.annex).offer(TICKET)).status).toBe(401);
  expect((await annex.withKey(KEYS.usher).offer(TICKET)).status).toBe(401);
});
