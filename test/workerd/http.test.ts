import { env, exports } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import worker from "../../src/worker.ts";
import { at, newHub } from "../support/in-workerd.ts";

const EVENTS = "/resources/cinemaevent";

describe("the Java application's routes", () => {
  test("one JSON event is echoed, and anything else is summed up", async () => {
    const hub = newHub();
    const answer = async (body) => (await hub.fetch(EVENTS, { method: "POST", body })).text();
    expect(await answer('{ "room": 1, "occupation": 42 }')).toBe('event received { "room": 1, "occupation": 42 }');
    expect(await answer('[{"room":1,"in":1},{"room":2,"in":1}]')).toBe("events received (accepted: 2, duplicates: 0)");
  });

  test("GET reports nothing, and then a line for each room with a count", async () => {
    const hub = newHub();
    const report = async () => (await hub.fetch(EVENTS)).text();
    expect(await report()).toBe("nothing to report from getMovieEvent");
    await hub.post([
      { room: 1, occupation: 42 },
      { room: "Bar", occupation: 0 },
    ]);
    expect(await report()).toBe("Room 1: 42\nBar: 0\n");
  });

  test.each([
    "/CinemaMonitor/resources/rooms",
    "/resources/rooms/",
    "/CinemaMonitor/health/",
    "/CinemaMonitor",
    "/door/1",
  ])("%s answers without a redirect", async (path) =>
    expect((await exports.default.fetch(`http://localhost${path}`, { redirect: "manual" })).status).toBe(200),
  );
});

describe("errors", () => {
  test.each([
    ['{"room":1,"occupation":', 400, /not valid JSON/],
    ["", 400, /empty/],
    ["hello", 400, /not JSON/],
    ["42", 422, /must be an object/],
    ['{"hello":"world"}', 422, /no count/],
    ['{"occupation":1}', 422, /room is missing/],
    ['{"room":null,"occupation":1}', 422, /room must be/],
    ['{"room":" ","occupation":1}', 422, /room must be 1 to 64/],
    ['{"room":"a\\nb","occupation":1}', 422, /control characters/],
    ['{"room":1,"occupation":null}', 422, /occupation must be a whole number/],
    ['{"room":1,"occupation":""}', 422, /occupation must be a whole number/],
    ['{"room":1,"occupation":true}', 422, /occupation must be a whole number/],
    ['{"room":1,"occupation":4.5}', 422, /occupation must be a whole number/],
    ['{"room":1,"occupation":"0x10"}', 422, /occupation must be a whole number/],
    ['{"room":1,"occupation":[4]}', 422, /occupation must be a whole number/],
    ['{"room":1,"occupation":111227}', 422, /111227/],
    ['{"room":1,"in":-1}', 422, /in must be/],
    ['{"room":1,"occupation":1,"partySize":1}', 422, /two kinds/],
    ['{"room":1,"occupation":1,"time":"2025-02-30T10:00:00Z"}', 422, /time must be/],
    ['[{"room":1,"in":1},{"room":"new","in":1},{"room":1,"in":"x"}]', 422, /^event 3: in/],
  ])("%s is %i, and stores nothing", async (body, status, detail) => {
    const hub = newHub();
    const answer = await hub.offer(body);
    expect(answer.headers.get("Content-Type")).toBe("application/problem+json");
    expect([answer.status, answer.body.status, answer.body.detail]).toEqual([
      status,
      status,
      expect.stringMatching(detail),
    ]);
    expect(await hub.get("rooms")).toMatchObject({ seq: 0, rooms: { length: 4 } });
  });

  test("a wrong method is 405 with Allow, and a wrong path 404", async () => {
    const hub = newHub();
    const { status, headers } = await hub.call("DELETE", EVENTS);
    expect([status, headers.get("Allow")]).toEqual([405, "POST, GET, HEAD, OPTIONS"]);
    for (const path of ["/nothing", "/resources/rooms/9"]) expect((await hub.call("GET", path)).status).toBe(404);
    expect((await hub.call("GET", "/resources/rooms/%E0")).status).toBe(400);
    expect((await hub.call("GET", "/cinemaSocket/a")).status).toBe(426);
  });

  test("an overloaded hub is 503, and is not asked twice", async () => {
    let tries = 0;
    const fetch = () => Promise.reject(Object.assign(new Error(`secret detail ${++tries}`), { overloaded: true }));
    const { status, headers, body } = await newHub({ HUB: { getByName: () => ({ fetch }) } }).offer({ room: 1, in: 1 });
    expect([status, headers.has("Retry-After"), tries]).toEqual([503, true, 1]);
    expect(JSON.stringify(body)).not.toContain("secret");
  });

  test.each([
    ["INSERT ON events WHEN NEW.entered = 3"],
    ["UPDATE ON rooms WHEN NEW.room = 'new'"],
    ["INSERT ON sources"],
    ["INSERT ON requests"],
  ])("a write that fails at %s leaves no half anywhere, and can be retried", async (moment) => {
    const hub = newHub();
    await hub.put("rooms/1", { capacity: 5 });
    const before = await hub.get("rooms");
    const dashboard = await hub.connect();
    const request = [
      [
        { room: 1, in: 9, id: "a", source: "s" },
        { room: "new", in: 3 },
      ],
      "",
      { "Idempotency-Key": "k" },
    ];

    await hub.inside(
      ({ storage }) =>
        void storage.sql.exec(`CREATE TRIGGER fault BEFORE ${moment} BEGIN SELECT RAISE(FAIL, 'disk full'); END`),
    );
    const { status, headers } = await hub.offer(...request);
    expect([status, headers.has("Retry-After")]).toEqual([503, true]);
    expect(await hub.get("rooms")).toEqual(before);
    expect([(await hub.get("events")).events, (await hub.get("sources")).sources]).toEqual([[], []]);

    await hub.inside(({ storage }) => void storage.sql.exec("DROP TRIGGER fault"));
    expect(await hub.post(...request)).toMatchObject({ accepted: 2, seq: before.seq + 2 });
    await dashboard.receives(3);
    expect(dashboard.frames().map(({ type }) => type)).toEqual(["snapshot", "update", "notice"]);
    expect(dashboard.updates().map(({ occupation }) => occupation)).toEqual([9, 3]);
  });
});

describe("storage", () => {
  const usage = async (hub, work) => {
    const read = async () => {
      const text = await (await hub.fetch("/resources/metrics")).text();
      return ["read", "written"].map((name) =>
        Number(new RegExp(`^cinema_monitor_rows_${name}_total (\\d+)`, "m").exec(text)[1]),
      );
    };
    const before = await read();
    await work();
    const after = await read();
    return { read: after[0] - before[0], written: after[1] - before[1] };
  };

  test("a plain event writes three rows, and reads no more from a long log than from a short one", async () => {
    const hub = newHub();
    const post = () => hub.post({ room: 1, partySize: 1 });
    await post();
    const early = await usage(hub, post);
    await hub.post(Array.from({ length: 5000 }, () => ({ room: 1, partySize: 1 })));
    expect(early.written).toBe(3);
    expect(await usage(hub, post)).toEqual(early);
  });

  test("a hundred late events in one request are worked in with one pass", async () => {
    const hub = newHub();
    await hub.post(Array.from({ length: 3000 }, (_, minute) => ({ room: 1, partySize: 1, time: at(minute) })));
    const late = Array.from({ length: 100 }, (_, minute) => ({ room: 1, partySize: 1, time: at(minute) }));
    const { read, written } = await usage(hub, () => hub.post(late));
    expect(read).toBeLessThan(2 * 3100);
    expect(written).toBeLessThan(300);
    expect(await hub.count(1)).toBe(3100);
  });

  test("storage from a newer release is not opened", async () => {
    const hub = newHub();
    await hub.inside(({ storage }) => void storage.sql.exec("INSERT INTO migrations VALUES (999)"));
    await hub.crash();
    expect((await hub.offer({ room: 1, in: 1 })).status).toBe(503);
  });
});

describe("venues", () => {
  const variables = { ...env, VENUES: "north, south", ADMIN_TOKEN: "secret" };
  const call = (path, key, init) =>
    worker.fetch(
      new Request(`https://hub.example${path}`, { ...init, headers: { Authorization: key, ...init?.headers } }),
      variables,
    );
  const post = (path, key, body) => call(path, key, { method: "POST", body: JSON.stringify(body) });
  const read = async (path) => (await call(path, "secret")).json();

  test("nothing crosses from one to another", async () => {
    const { key } = await (await post("/venues/north/resources/keys", "secret", { name: "n", role: "admin" })).json();
    const { webSocket } = await call("/venues/south/cinemaSocket/a", "secret", { headers: { Upgrade: "websocket" } });
    const heard = [];
    webSocket.addEventListener("message", ({ data }) => void heard.push(data));
    webSocket.accept();

    const event = { room: 1, occupation: 7, id: "same", source: "door" };
    await post(`/venues/north${EVENTS}`, key, event);
    await post("/venues/north/resources/movies", key, { title: "North only" });
    await call("/venues/north/resources/settings", key, { method: "PUT", body: '{"name":"North"}' });
    for (const other of ["", "/venues/south"]) {
      expect((await post(other + EVENTS, key, event)).status).toBe(401);
      expect((await read(`${other}/resources/rooms`)).seq).toBe(0);
      expect((await read(`${other}/resources/settings`)).name).toBe("Cinema Monitor");
      for (const list of ["keys", "movies", "sources", "events"])
        expect((await read(`${other}/resources/${list}`))[list]).toEqual([]);
    }
    expect((await read("/CinemaMonitor/venues/north/resources/rooms/1")).occupation).toBe(7);

    await post(`/venues/south${EVENTS}`, "secret", { ...event, occupation: 8 });
    await expect.poll(() => heard).toEqual(["good to be in touch", expect.stringContaining('"occupation":8')]);
  });

  test.each(["/venues/west/resources/rooms", "/venues/west/", "/venues/main/health", "/venues/"])(
    "%s is 404",
    async (path) => {
      expect((await call(path, "secret")).status).toBe(404);
    },
  );
});

test.each([
  ["POST", "keys", { name: "Door", role: "publish", room: "1" }, "rooms"],
  ["PUT", "rooms/1", { capcity: 3 }, "capacity"],
  ["PUT", "settings", { timezone: "Europe/Berlin" }, "timeZone"],
  ["PUT", "sources/door", { into: 1, outof: 2 }, "outOf"],
])("%s %s refuses a misspelt field", async (method, path, body, meant) => {
  expect(await newHub().call(method, `/resources/${path}`, body)).toMatchObject({
    status: 422,
    body: { detail: expect.stringContaining(`did you mean ${meant}?`) },
  });
});
