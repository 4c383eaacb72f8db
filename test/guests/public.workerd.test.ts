import { expect, test } from "vitest";
import { keyFor, range } from "../support/api.ts";
import { on, privateHub, setClock } from "../support/in-workerd.ts";

test("guests get rooms, shows and zones, and nothing that is for staff", async () => {
  setClock(on("19:00"));
  const hub = privateHub({ PUBLIC_READ: "true" });
  await hub.put("rooms/1", { capacity: 10 });
  await hub.put("zones/all", { rooms: ["1"] });
  await hub.create("shows", { room: 1, title: "M", start: on("18:30"), end: on("20:30"), sold: 7 });
  await hub.post({ room: 1, occupation: 50, source: "secret camera" });
  const { body, headers } = await hub.stranger.call("GET", "/resources/public");
  const figures = { occupation: 50, level: "over", doubtful: true };
  expect(body.rooms[0]).toEqual({
    ...{ room: "1", name: "Room 1", capacity: 10, state: "open", ...figures },
    show: { title: "M", start: expect.any(String), end: expect.any(String) },
  });
  expect(Object.keys(body.zones[0])).toEqual(["zone", "name", "occupation", "capacity", "level", "doubtful"]);
  expect(headers.get("Cache-Control")).toBe("public, max-age=1");
});

test("a crowd reaches the hub once a second", async () => {
  setClock(on("19:00"));
  const hub = privateHub({ PUBLIC_READ: "true" });
  const requests = async () => (await hub.get("usage")).requests.used;
  const before = await requests();
  await Promise.all(range(50).map(() => hub.stranger.get("public")));
  expect((await requests()) - before).toBe(2);
  await hub.post({ room: 1, occupation: 5 });
  setClock(Date.now() + 1000);
  expect((await hub.stranger.get("public")).rooms[0].occupation).toBe(5);
});

test("a private hub stays private, and a key sees its own rooms", async () => {
  const hub = privateHub();
  expect((await hub.get("public")).rooms).toHaveLength(4);
  expect((await hub.stranger.call("GET", "/resources/public")).status).toBe(401);
  const { body, headers } = await hub.withKey(await keyFor(hub, "view", ["2"])).call("GET", "/resources/public");
  expect([body.rooms.map(({ room }) => room), headers.get("Cache-Control")]).toEqual([["2"], null]);
});
