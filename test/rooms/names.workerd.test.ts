import { expect, test } from "vitest";
import { keyFor, refusal } from "../support/api.ts";
import { eveningHub, on } from "../support/in-workerd.ts";

async function hubWithStudio() {
  const hub = await eveningHub();
  await hub.put("rooms/1", { name: "Studio" });
  await hub.post({ room: 1, occupation: 30 });
  return hub;
}

test.each([
  [
    "a source's door",
    async (hub) => {
      await hub.put("sources/door", { into: "Studio" });
      await hub.post({ source: "door", in: 2 });
    },
  ],
  [
    "a key's rooms",
    async (hub) => hub.withKey(await keyFor(hub, "publish", ["studio"])).post({ room: "Studio", in: 2 }),
  ],
  [
    "a clicker's socket",
    async (hub) => {
      const clicker = await hub.connect("cinema.v1", "/cinemaSocket/a?counting=Studio&rooms=Studio");
      await hub.post({ room: 1, in: 2 });
      await expect.poll(() => clicker.updates().at(-1)).toMatchObject({ room: "1", occupation: 32 });
    },
  ],
  [
    "a link that is down",
    async (hub) => {
      await hub.create("links", { links: [{ link: "camera", online: false, room: "Studio" }] });
      await hub.post({ room: 1, in: 2 });
      expect(await hub.doubts()).toEqual(["silent"]);
    },
  ],
  [
    "a link of a key that is limited to the room",
    async (hub) => {
      const bridge = hub.withKey(await keyFor(hub, "publish", ["1"]));
      await bridge.create("links", { links: [{ link: "camera", online: false, room: "Studio" }] });
      await hub.post({ room: 1, in: 2 });
      expect(await hub.doubts()).toEqual(["silent"]);
    },
  ],
  [
    "a void",
    async (hub) => {
      await hub.postAt("18:05", { room: 1, in: 9 });
      await hub.postAt("18:10", { room: 1, in: 2 });
      await hub.create("events/void", { room: "Studio", from: on("18:04"), to: on("18:06") });
    },
  ],
])("a room's name stands for it in %s, and makes no second room", async (_, use) => {
  const hub = await hubWithStudio();
  await use(hub);
  const { rooms } = await hub.get("rooms");
  expect(rooms.filter(({ name }) => /studio/i.test(name))).toMatchObject([{ room: "1", occupation: 32 }]);
});

test("a notice for a room's name reaches that room's screens", async () => {
  const hub = await hubWithStudio();
  await hub.connect("cinema.v1", "/cinemaSocket/a?rooms=1");
  expect(await hub.create("notices", { text: "Hello", room: "Studio" })).toEqual({ delivered: 1 });
});

test("the log of a room's name is that room's", async () => {
  const hub = await hubWithStudio();
  await hub.post({ room: 2, occupation: 5 });
  expect((await hub.get("events?room=Studio")).events).toMatchObject([{ room: "1", occupation: 30 }]);
});

test("a door cannot lead from a room's id to its name", async () => {
  const hub = await hubWithStudio();
  expect(await refusal(hub, "PUT", "sources/door", { into: "Studio", outOf: 1 })).toMatch(/^422 .*two different rooms/);
});
