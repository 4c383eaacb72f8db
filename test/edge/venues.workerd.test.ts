import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import worker from "../../src/worker.ts";

const EVENTS = "/resources/cinemaevent";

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
