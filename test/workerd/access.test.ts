import { Webhook } from "standardwebhooks";
import { describe, expect, test, vi } from "vitest";
import { bearer } from "../support/api.ts";
import { newHub, setClock } from "../support/in-workerd.ts";

const ADMIN_TOKEN = "an admin/token+=";
const EVENT = { room: 1, partySize: 1 };
const privateHub = (variables) => newHub({ ADMIN_TOKEN, ...variables }, "https://hub.example");
const statusOf = async (api, method, path, body) => (await api.fetch(path, { method, body })).status;
const keyFor = async (hub, role, rooms) => (await hub.create("keys", { name: role, role, rooms })).key;

describe("without ADMIN_TOKEN", () => {
  test.each(["http://localhost:8787", "http://127.0.0.1", "http://[::1]:1"])("%s is admin", async (origin) => {
    expect(await newHub({}, origin).get("session")).toMatchObject({ role: "admin" });
  });

  test.each(["https://hub.example", "http://localhost.example.com", "http://127.0.0.1.example.com"])(
    "%s gets 503",
    async (origin) => {
      const hub = newHub({ PUBLIC_READ: "true", ADMIN_TOKEN: "" }, origin);
      const { status, body } = await hub.call("GET", "/resources/rooms", undefined, {
        "X-Forwarded-Host": "localhost",
      });
      expect([status, body.detail]).toEqual([503, expect.stringContaining("secret put ADMIN_TOKEN")]);
      expect(await statusOf(hub, "GET", "/health")).toBe(200);
    },
  );
});

describe("a private hub", () => {
  test("turns strangers away without being woken, on localhost too", async () => {
    const getByName = vi.fn();
    const hub = newHub({ ADMIN_TOKEN, HUB: { getByName } });
    const forged = { "Hub-Call": encodeURIComponent('{"credential":{"caller":{"role":"admin","rooms":null}}}') };
    for (const api of [hub.stranger, hub.withKey("wrong"), hub.withKey(`${ADMIN_TOKEN}x`), hub.withHeaders(forged)]) {
      expect((await api.offer(EVENT)).status).toBe(401);
      expect((await api.upgrade("/cinemaSocket/a")).status).toBe(401);
      expect(await statusOf(api, "GET", "/resources/stream")).toBe(401);
    }
    expect(getByName).not.toHaveBeenCalled();
  });

  test("takes a key in every way that it can travel", async () => {
    const hub = privateHub();
    const key = await keyFor(hub, "publish");
    expect(key).toMatch(/^[A-Za-z0-9]{22}$/);
    for (const Authorization of [`Bearer ${key}`, `bearer ${key}`, key, `Basic ${btoa(`anyone:${key}`)}`]) {
      await hub.withHeaders({ Authorization }).post(EVENT);
    }
    for (const query of [`?key=${key}`, `?access_token=${key}`]) await hub.stranger.post(EVENT, query);
    expect(await statusOf(hub.stranger, "POST", `/in/${key}`, EVENT)).toBe(200);
    expect(await hub.count(1)).toBe(7);

    for (const secret of [key, ADMIN_TOKEN]) {
      const { status, headers } = await hub.stranger.upgrade(
        "/cinemaSocket/a",
        `key.${encodeURIComponent(secret)}, cinema.v1`,
      );
      expect([status, headers.get("Sec-WebSocket-Protocol")]).toEqual([101, "cinema.v1"]);
    }
  });

  test("refuses admin credentials in a URL", async () => {
    const hub = privateHub();
    for (const secret of [encodeURIComponent(ADMIN_TOKEN), await keyFor(hub, "admin")]) {
      for (const path of [`/in/${secret}`, `/resources/cinemaevent?key=${secret}`]) {
        const { status, body } = await hub.stranger.call("POST", path, EVENT);
        expect([status, body.detail]).toEqual([401, expect.stringContaining("refused in a URL")]);
      }
    }
  });

  test("gives each role what it may do and no more", async () => {
    const hub = privateHub();
    const abilities = async (role) => {
      const api = hub.withKey(await keyFor(hub, role));
      const client = await api.connect();
      client.send({ type: "publish", events: [] });
      await client.receives(2);
      return [
        await statusOf(api, "GET", "/resources/rooms"),
        (await api.offer(EVENT)).status,
        client.frames()[1].status ?? 200,
        await statusOf(api, "GET", "/resources/keys"),
      ];
    };
    expect(await abilities("view")).toEqual([200, 403, 403, 403]);
    expect(await abilities("publish")).toEqual([200, 200, 200, 403]);
    expect(await abilities("admin")).toEqual([200, 200, 200, 200]);
  });

  test("revoking a key closes its sockets and streams, and no others", async () => {
    const hub = privateHub();
    const { id, key } = await hub.create("keys", { name: "door", role: "view" });
    const [revoked, other] = [await hub.withKey(key).connect(), await hub.connect()];
    const stream = await hub.withKey(key).fetch("/resources/stream");
    await hub.remove(`keys/${id}`);
    await expect.poll(() => revoked.closedWith).toBe(4001);
    expect(await stream.text()).toContain("event: snapshot");
    expect([other.closedWith, await statusOf(hub.withKey(key), "GET", "/resources/rooms")]).toEqual([null, 401]);
  });

  test("neither stores nor logs a secret", async () => {
    const lines = ["info", "warn", "error"].map((level) => vi.spyOn(console, level));
    const hub = privateHub();
    const key = await keyFor(hub, "publish");
    await hub.stranger.fetch(`/in/${key}`, { method: "POST", body: "{" });
    await hub.stranger.fetch(`/in/${key}`);
    await hub.stranger.fetch(`/resources/keys?key=${encodeURIComponent(ADMIN_TOKEN)}`);
    const logged = lines.flatMap((spy) => spy.mock.calls).map(([line]) => JSON.parse(line));
    expect(logged.filter(({ event }) => event === "refused")).toHaveLength(3);
    const stored = await hub.inside(({ storage }) => storage.sql.exec("SELECT * FROM keys").toArray());
    expect(JSON.stringify([logged, stored, await hub.get("keys")])).not.toMatch(new RegExp(`${key}|an.{1,3}admin`));
    vi.restoreAllMocks();
  });

  test("allows a stored key 200 requests and messages a second", async () => {
    setClock("2031-03-04T18:00:00Z");
    const hub = privateHub();
    const api = hub.withKey(await keyFor(hub, "publish"));
    const client = await api.connect();
    for (let request = 0; request < 199; request++) await api.post([]);
    const { status, headers } = await api.offer(EVENT);
    expect([status, headers.get("Retry-After")]).toEqual([429, "1"]);
    client.send({ type: "publish", events: [EVENT] });
    await expect.poll(() => client.frames("error")).toMatchObject([{ status: 429 }]);
    await hub.post(EVENT);
    setClock("2031-03-04T18:00:01Z");
    expect((await api.post(EVENT)).rooms[0].occupation).toBe(2);
  });
});

describe("a key limited to some rooms", () => {
  test("reads no other", async () => {
    const hub = privateHub();
    await hub.post([
      { room: 1, occupation: 11 },
      { room: 2, occupation: 222 },
    ]);
    const api = hub.withKey(await keyFor(hub, "admin", [1]));
    const clients = [
      await api.connect(),
      await api.connect(null),
      await api.connect("cinema.v1", "/cinemaSocket/a?rooms=1,2"),
    ];
    const stream = (await api.fetch("/resources/stream")).body.pipeThrough(new TextDecoderStream()).getReader();
    await hub.create("notices", { text: "about two", room: 2 });
    await hub.post([
      { room: 2, occupation: 223 },
      { room: 1, occupation: 12 },
    ]);

    let streamed = "";
    while (!streamed.includes('"occupation":12')) streamed += (await stream.read()).value;
    await stream.cancel();
    await expect.poll(() => clients.every(({ messages }) => messages.join().includes('"occupation":12'))).toBe(true);
    const pages = await Promise.all(
      ["rooms", "cinemaevent", "events"].map(async (path) => (await api.fetch(`/resources/${path}`)).text()),
    );
    for (const seen of [streamed, ...pages, ...clients.map(({ messages }) => messages.join())])
      expect(seen).not.toMatch(/"room":"2"|Room 2/);

    for (const path of [
      "rooms/2",
      "rooms/2/history",
      "rooms/absent",
      "events?room=2",
      "keys",
      "sources",
      "targets",
      "metrics",
      "clients",
    ]) {
      expect(await statusOf(api, "GET", `/resources/${path}`), path).toBe(403);
    }
  });

  test("writes no other, by any road", async () => {
    const hub = privateHub();
    await hub.put("sources/between", { into: 1, outOf: 2 });
    await hub.post({ room: 2, source: "counter", totalIn: 5 });
    const before = await hub.get("rooms");
    const api = hub.withKey(await keyFor(hub, "admin", ["1"]));
    const attempts = [
      api.offer([EVENT, { room: 2, in: 1 }], "?skipInvalid=true"),
      api.offer({ in: 1 }, "?room=2"),
      api.offer({ room: 1, source: "between", in: 1 }),
      api.offer({ room: 1, source: "counter", totalIn: 0 }),
      api.offer({ source: "counter", totalIn: 0 }),
      api.call("PUT", "/resources/rooms/2", {}),
      api.call("DELETE", "/resources/rooms/2"),
      api.call("PUT", "/resources/settings", {}),
      api.call("POST", "/resources/notices", { text: "to all" }),
      api.call("POST", "/resources/keys", { name: "wider", role: "admin" }),
    ];
    expect((await Promise.all(attempts)).map(({ status }) => status)).toEqual(attempts.map(() => 403));
    const client = await api.connect();
    client.send({ type: "publish", events: [{ room: 2, in: 1 }] });
    await expect.poll(() => client.frames("error")).toMatchObject([{ status: 403 }]);
    expect(await hub.get("rooms")).toEqual(before);
  });
});

describe("origins", () => {
  const from = (hub, Origin, headers) => hub.withHeaders({ Origin, ...headers });

  test.each(["https://other.example", "http://localhost:3000", "null"])(
    "%s is refused, locally too",
    async (origin) => {
      const page = from(newHub(), origin);
      const { status, headers } = await page.offer(EVENT);
      expect([status, headers.has("Access-Control-Allow-Origin")]).toEqual([403, false]);
      expect([(await page.upgrade("/cinemaSocket/a")).status, await statusOf(page, "GET", "/resources/rooms")]).toEqual(
        [403, 403],
      );
    },
  );

  test("the hub's own and the allowed ones get CORS, on errors too", async () => {
    const hub = privateHub({ ALLOWED_ORIGINS: "https://a.example/, https://b.example" });
    for (const origin of ["https://hub.example", "https://a.example"]) {
      const asking = { "Access-Control-Request-Method": "PUT", "Access-Control-Request-Headers": "authorization" };
      const preflight = await from(hub, origin, asking).fetch("/resources/rooms/1", { method: "OPTIONS" });
      expect([preflight.status, preflight.headers.get("Access-Control-Allow-Headers")]).toEqual([204, "authorization"]);
      const answers = [
        preflight,
        await from(hub, origin).offer(EVENT),
        await from(hub, origin, bearer(ADMIN_TOKEN)).offer(EVENT),
      ];
      expect(answers.map(({ status, headers }) => [status, headers.get("Access-Control-Allow-Origin")])).toEqual(
        [204, 401, 200].map((status) => [status, origin]),
      );
    }
  });

  test("PUBLIC_READ lets anyone view from anywhere, and only view", async () => {
    const hub = privateHub({ PUBLIC_READ: "true" });
    const { status, headers } = await from(hub, "https://other.example").call("GET", "/resources/rooms");
    expect([status, headers.get("Access-Control-Allow-Origin")]).toEqual([200, "https://other.example"]);
    expect([
      (await hub.stranger.offer(EVENT)).status,
      await statusOf(hub.stranger, "GET", "/resources/events"),
    ]).toEqual([401, 401]);

    // On an open local hub, another site's socket would otherwise be an admin's.
    const client = await from(newHub({ PUBLIC_READ: true }), "https://other.example").connect();
    client.send({ type: "publish", events: [EVENT] });
    await expect.poll(() => client.frames("error")).toMatchObject([{ status: 403 }]);
  });
});

describe("Standard Webhooks", () => {
  const WEBHOOK_SECRET = `whsec_${btoa("thirty-two bytes for the test...")}`;
  const body = JSON.stringify({ type: "door.crossed", timestamp: "2025-03-04T18:00:00Z", data: EVENT });
  const signed = (id, date = new Date(), secret = WEBHOOK_SECRET) => ({
    "webhook-id": id,
    "webhook-timestamp": String(Math.floor(date / 1000)),
    "webhook-signature": `v1,b2xk ${new Webhook(secret).sign(id, date, body)}`,
  });

  test("a signed request may publish, and counts once", async () => {
    const hub = privateHub({ WEBHOOK_SECRET });
    for (const id of ["a", "a", "b"]) await hub.stranger.post(body, "", signed(id));
    expect(await hub.room(1)).toMatchObject({ occupation: 2, time: "2025-03-04T18:00:00.000Z" });
    expect((await hub.stranger.call("POST", "/resources/keys", body, signed("c"))).status).toBe(403);
  });

  test("a changed body, an old timestamp or another secret is 401", async () => {
    const { stranger } = privateHub({ WEBHOOK_SECRET });
    const attempts = [
      [`${body} `, signed("a")],
      [body, signed("a", new Date(Date.now() - 400_000))],
      [body, signed("a", new Date(), "whsec_b3RoZXI=")],
    ];
    for (const [sent, headers] of attempts) expect((await stranger.offer(sent, "", headers)).status).toBe(401);
  });
});
