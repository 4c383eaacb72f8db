import { describe, expect, test } from "vitest";
import { bearer, statusOf } from "../support/api.ts";
import { ADMIN_TOKEN, newHub, privateHub } from "../support/in-workerd.ts";

const EVENT = { room: 1, partySize: 1 };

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
