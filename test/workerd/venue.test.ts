import { describe, expect, test } from "vitest";
import { at, newHub, setClock } from "../support/in-workerd.ts";

const refusal = async (hub, method, path, body) => {
  const answer = await hub.call(method, `/resources/${path}`, body);
  return `${answer.status} ${answer.body.detail}`;
};

describe("rooms and movies", () => {
  test("PUT creates or changes, and keeps the count and whatever it leaves out", async () => {
    const hub = newHub();
    await hub.post({ room: 1, occupation: 8 });
    await hub.put("rooms/1", { name: "Grand", capacity: 10 });
    expect(await hub.put("rooms/1", { capacity: 20 })).toMatchObject({
      name: "Grand",
      capacity: 20,
      occupation: 8,
      seq: 3,
    });
    expect(await hub.put("rooms/1", { name: null, capacity: null })).toMatchObject({ name: "Room 1", capacity: null });
    expect(await hub.put("rooms/a%2Fb", {})).toMatchObject({ room: "a/b", occupation: null });
    expect(await refusal(hub, "PUT", "rooms/1", { capacity: 0 })).toMatch(/^422 capacity must be/);
    expect(await refusal(hub, "PUT", "rooms/1", { movie: 5 })).toMatch(/^422 movie 5/);
    expect(await refusal(hub, "PUT", "rooms/1", [])).toMatch(/^422 the body must be/);
  });

  test("levels", async () => {
    const hub = newHub();
    await hub.put("rooms/1", { capacity: 120 });
    const levels = [];
    for (const occupation of [95, 96, 119, 120, 121])
      levels.push((await hub.post({ room: 1, occupation })).rooms[0].level);
    expect(levels).toEqual(["ok", "busy", "busy", "full", "over"]);
  });

  test("a room that is removed and made again starts afresh, and seq goes on rising", async () => {
    const hub = newHub();
    await hub.post({ room: "Tent", occupation: 8, time: at(5) });
    await hub.remove("rooms/tent");
    await hub.crash();
    expect((await hub.post({ room: "Tent", in: 1, time: at(0) })).rooms).toMatchObject([{ occupation: 1, seq: 3 }]);
    expect((await hub.get("events")).events).toHaveLength(1);
  });

  test("a movie's changes reach its rooms and the dashboards", async () => {
    const hub = newHub();
    const { status, headers, body: movie } = await hub.call("POST", "/resources/movies", { title: "Dusk" });
    expect([status, headers.get("Location")]).toEqual([201, expect.stringMatching(`/resources/movies/${movie.id}$`)]);
    const client = await hub.connect();
    await hub.put("rooms/1", { movie: movie.id });
    await hub.put(`movies/${movie.id}`, { title: "Dawn" });
    expect(await hub.get("movies")).toEqual({ movies: [{ id: movie.id, title: "Dawn" }] });
    await hub.remove(`movies/${movie.id}`);
    await expect.poll(() => client.updates().map((room) => room.movie?.title)).toEqual(["Dusk", "Dawn", undefined]);
    for (const method of ["GET", "DELETE"]) expect(await refusal(hub, method, `movies/${movie.id}`)).toMatch(/^404/);
    expect(await refusal(hub, "POST", "movies", {})).toBe("422 title is missing");
  });
});

describe("settings", () => {
  test("have defaults, change one at a time, and reach the dashboards", async () => {
    const hub = newHub();
    const client = await hub.connect();
    const defaults = {
      name: "Cinema Monitor",
      timeZone: "UTC",
      resetAt: null,
      staleAfterMinutes: 30,
      retentionDays: 400,
    };
    expect(await hub.get("settings")).toEqual(defaults);
    expect(await hub.put("settings", { name: "Rex" })).toEqual({ ...defaults, name: "Rex" });
    await expect.poll(() => client.frames().at(-1).settings.name).toBe("Rex");
  });

  test.each([
    { timeZone: "Mars/Olympus" },
    { timeZone: "+01:00" },
    { resetAt: "24:00" },
    { retentionDays: 0 },
    { staleAfterMinutes: "soon" },
  ])("%j is refused", async (body) => {
    expect(await refusal(newHub(), "PUT", "settings", body)).toMatch(`422 ${Object.keys(body)[0]} must be`);
  });
});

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

test("metrics are Prometheus text, with labels escaped", async () => {
  const hub = newHub();
  await hub.post({ room: 'a"b\\', occupation: 7 });
  const text = await (await hub.fetch("/resources/metrics")).text();
  expect(text).toContain('cinema_monitor_occupation{room="a\\"b\\\\"} 7\n');
  for (const line of text.trimEnd().split("\n"))
    expect(line).toMatch(/^(# (HELP|TYPE) \w+ .+|\w+(\{\w+=".*"\})? [\d.]+)$/);
});

test.each([
  ["https://hub.example", "http://localhost:1/hook", 422],
  ["https://hub.example", "https://127.0.0.1/hook", 422],
  ["http://localhost", "http://hooks.example/", 422],
  ["http://localhost", "ftp://localhost/", 422],
  ["http://localhost", "https://user:password@hooks.example/", 422],
  ["http://localhost", "hooks.example", 422],
  ["https://hub.example", "https://hooks.example/", 201],
])("a hub at %s answers the target %s with %i", async (origin, url, status) => {
  // Nothing is posted afterwards, so nothing is ever delivered.
  expect((await newHub({ ADMIN_TOKEN: "x" }, origin).call("POST", "/resources/targets", { url })).status).toBe(status);
});
