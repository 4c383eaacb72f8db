import { expect, test } from "vitest";
import { refusal } from "../support/api.ts";
import { at, newHub } from "../support/in-workerd.ts";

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
