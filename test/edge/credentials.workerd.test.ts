import { Webhook } from "standardwebhooks";
import { describe, expect, test, vi } from "vitest";
import { keyFor, statusOf } from "../support/api.ts";
import { ADMIN_TOKEN, newHub, privateHub } from "../support/in-workerd.ts";

const EVENT = { room: 1, partySize: 1 };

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
    const forged = { "Hub-Call": '{"credential":{"caller":{"role":"admin","rooms":null}}}' };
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
