import { describe, expect, test, vi } from "vitest";
import { keyFor, statusOf } from "../support/api.ts";
import { ADMIN_TOKEN, privateHub, setClock } from "../support/in-workerd.ts";

const EVENT = { room: 1, partySize: 1 };

describe("a private hub", () => {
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
