import { test } from "vitest";
import { textOf, WALL, withBrowser } from "../support/in-browser.ts";
import { serveHub, startRelay } from "../support/in-node.ts";

const open = withBrowser();

test("a count goes stale by itself, by the hub's clock and not the screen's", async () => {
  const hub = await serveHub();
  await hub.put("settings", { staleAfterMinutes: 1 });
  const page = await open(hub.url, WALL, (page) => page.clock.setSystemTime(Date.now() + 86_400_000));
  await hub.post([
    { room: 1, occupation: 1, time: Date.now() - 55_000 },
    { room: 2, occupation: 2 },
  ]);
  await textOf(page, "#room1 .caveat", 40_000).toMatch(/^Nothing has been heard since/);
  await textOf(page, "#room2").toMatch(/^Room 22 inside/);
  await textOf(page, "#room2 .caveat").toBe("");
});

test("the wall and the door sign say when they are cut off, and come back after a restart", async () => {
  const hub = await serveHub();
  await hub.put("rooms/1", { capacity: 10 });
  await hub.post({ room: 1, occupation: 9 });
  const [wall, door] = [await open(hub.url), await open(`${hub.url}/door/1`)];
  await textOf(door, ".verdict").toBe("Come in1 place left");
  await door.evaluate(() => navigator.serviceWorker.ready);

  await hub.kill();
  await textOf(wall, ".status, .cut-off, .count").toMatch(/^Offline\|Cut off from the hub.*may be wrong.*\|9$/);
  await textOf(door, ".verdict").toBe("Please ask staff");
  await door.reload();
  await textOf(door, "h1, .verdict").toBe("Room 1|Please ask staff");

  await hub.start();
  await hub.post({ room: 1, partySize: 1 });
  await textOf(wall, ".status, .cut-off, .count").toBe("Live|10");
  await textOf(door, ".verdict").toBe("Please waitNo places left");
});

test("a socket that is open but dead is not called live", async () => {
  const hub = await serveHub();
  const relay = await startRelay(hub.port);
  await hub.post({ room: 1, occupation: 1 });
  const door = await open(`${relay.url}/door/1`);
  await textOf(door, ".headline").toBe("Come in");
  relay.loses = () => true;
  await textOf(door, ".headline", 60_000).toBe("Please ask staff");
  relay.loses = () => false;
  await door.evaluate(() => dispatchEvent(new Event("online")));
  await textOf(door, ".headline").toBe("Come in");
});
