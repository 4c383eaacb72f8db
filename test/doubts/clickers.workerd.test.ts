import { expect, test } from "vitest";
import { keyFor } from "../support/api.ts";
import { eveningHub, on, privateHub } from "../support/in-workerd.ts";

const clicker = (hub, id = "anna", query = "") => hub.connect("cinema.v1", `/cinemaSocket/${id}?counting=1${query}`);

async function hangUp(hub, client, code) {
  const before = (await hub.get("clients")).clients.length;
  client.socket.close(code);
  await expect.poll(async () => (await hub.get("clients")).clients.length).toBe(before - 1);
}

test("a clicker needs the publish role, in its room", async () => {
  const hub = privateHub();
  for (const key of [await keyFor(hub, "view"), await keyFor(hub, "publish", ["2"])]) {
    expect((await hub.withKey(key).upgrade("/cinemaSocket/a?counting=1")).status).toBe(403);
  }
});

test("one that is open but unheard is lost after 30 s, and the hub soon stops waking for it", async () => {
  const hub = await eveningHub();
  const anna = await clicker(hub);
  await hub.runUntil(on("18:00:29"));
  expect(await hub.doubts()).toEqual([]);
  await hub.runUntil(on("18:00:45"));
  expect((await hub.room(1)).doubts).toMatchObject([
    { kind: "clicker", since: on("18:00"), text: "A clicker has been out of touch since 18:00." },
  ]);
  await hub.runUntil(on("18:06"));
  await expect.poll(() => anna.closedWith).toBe(1001);
  expect([await hub.alarm(), await hub.doubts()]).toEqual([null, ["clicker"]]);
  await hub.post({ room: 1, occupation: 3 });
  expect(await hub.doubts()).toEqual([]);
});

test("closing with 1000 raises nothing, and leaves no alarm", async () => {
  const hub = await eveningHub();
  await hangUp(hub, await clicker(hub), 1000);
  expect(await hub.alarm()).toBe(null);
  await hub.runUntil(on("18:05"));
  expect(await hub.doubts()).toEqual([]);
});

test("any other closing is doubted, through a restart, until that clicker is back and has sent its taps", async () => {
  const hub = await eveningHub();
  await hangUp(hub, await clicker(hub), 4000);
  await hub.runUntil(on("18:00:30"));
  await hub.crash();
  await clicker(hub, "ben");
  const anna = await clicker(hub, "anna", "&unsent=15");
  expect(await hub.doubts()).toEqual(["clicker"]);
  anna.send({ type: "sent" });
  await expect.poll(() => hub.doubts()).toEqual([]);
});

test("a socket that a clicker left behind does not count against it", async () => {
  const hub = await eveningHub();
  await clicker(hub);
  await hub.runUntil(on("18:00:20"));
  await hangUp(hub, await clicker(hub), 1000);
  await hub.runUntil(on("18:05"));
  expect(await hub.doubts()).toEqual([]);
});

test.each([
  ["goes on", 60, []],
  ["is dead too", 0, ["clicker"]],
])("a connection that a clicker gave up arrives late, and its other socket %s", async (_, lastWord, doubts) => {
  const hub = await eveningHub();
  const anna = await clicker(hub);
  await hub.runUntil(on("18:00:02"));
  await hangUp(hub, await clicker(hub), 4000);
  for (let second = 10; second <= lastWord; second += 10) {
    await hub.runUntil(on(`18:00:${second}`));
    anna.send({ type: "publish", events: [] });
    await expect.poll(() => anna.frames("receipt").length).toBe(second / 10);
  }
  await hub.runUntil(on("18:01:10"));
  expect(await hub.doubts()).toEqual(doubts);
  await hub.runUntil(on("18:01:45"));
  expect(await hub.doubts()).toEqual(["clicker"]);
});

test("one that does not come back after a restart of the hub is lost", async () => {
  const hub = await eveningHub();
  await clicker(hub);
  await hub.crash();
  await hub.runUntil(on("18:00:45"));
  expect(await hub.doubts()).toEqual(["clicker"]);
});

test("one that comes to a stale room and leaves without a tap does not vouch for it", async () => {
  const hub = await eveningHub();
  await hub.post({ room: 1, occupation: 30 });
  await hub.runUntil(on("18:40"));
  const { doubts } = await hub.room(1);
  await hangUp(hub, await clicker(hub), 1000);
  expect((await hub.room(1)).doubts).toEqual(doubts);
  expect(doubts).toMatchObject([{ kind: "stale", text: "Nothing has been heard since 18:00." }]);

  await hub.post({ room: 1, in: 1 });
  await hub.runUntil(on("19:00"));
  await hangUp(hub, await clicker(hub), 1000);
  await hub.runUntil(on("19:29"));
  expect(await hub.doubts()).toEqual([]);
});

test("one that is in touch explains a quiet room, and wakes the hub at most every 15 s", async () => {
  const hub = await eveningHub();
  await hub.put("settings", { staleAfterMinutes: 1 });
  await hub.post({ room: 1, occupation: 30 });
  const anna = await clicker(hub);
  const alarms = new Set();
  for (let second = 10; second <= 180; second += 10) {
    await hub.runUntil(on(`18:00:${second}`));
    anna.send({ type: "publish", events: [] });
    await expect.poll(() => anna.frames("receipt").length).toBe(second / 10);
    alarms.add(await hub.alarm());
  }
  expect(await hub.doubts()).toEqual([]);
  expect(alarms.size).toBeLessThanOrEqual(180 / 15);
});
