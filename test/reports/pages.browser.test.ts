import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { range } from "../support/api.ts";
import { expectAccessible, press, textOf, withBrowser } from "../support/in-browser.ts";
import { serveHub } from "../support/in-node.ts";

const open = withBrowser();
const [HOUR, DAY] = [3_600_000, 86_400_000];

test("reports compare, download and print; history and the wall show the estimate and the forecast", async () => {
  const hub = await serveHub();
  await hub.put("rooms/1", { capacity: 300 });
  const day = [
    [-3, { occupation: 0 }],
    [-2, { in: 200 }],
    [-1, { out: 90 }],
    [2, { in: 300 }],
    [5, { out: 360 }],
  ];
  const events = range(20).flatMap((back) =>
    day.map(([hours, count]) => ({ room: 1, ...count, time: Date.now() + hours * HOUR - back * DAY })),
  );
  await hub.post(events.filter(({ time }) => time < Date.now()));

  const page = await open(hub.url);
  await textOf(page, "#room1 .count, #room1 .movie").toMatch(/^110\|Estimate at .*: 100 .*\|May be full by/);
  await page.goto(`${hub.url}/history?room=1`);
  await textOf(page, "section .muted, .u-label").toMatch(/Forecast.*The doors of Room 1 count 10% fewer out than in/);

  const [from, to] = [8, 2].map((back) => new Date(Date.now() - back * DAY).toISOString().slice(0, 10));
  await page.goto(`${hub.url}/reports?from=${from}&to=${to}`);
  await textOf(page, ".headlines dd").toMatch(/^3,500 \+0% on 3,500 before\|410 /);
  await page.locator(".heat").first().waitFor();
  await expectAccessible(page);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    press(page.locator("section", { hasText: "By day" }), "Download CSV"),
  ]);
  expect(readFileSync(await download.path(), "utf8")).toContain(`${from},500,410,`);
  await page.emulateMedia({ media: "print" });
  expect([await page.getByRole("button").count(), await page.locator(".printed").isVisible()]).toEqual([0, true]);
});

test("the chain shows the worst venue first, and stays current", async () => {
  const hub = await serveHub({ VENUES: "north,south" });
  await hub.call("POST", "/venues/north/resources/cinemaevent", { room: 1, out: 9 });
  const page = await open(`${hub.url}/chain`);
  await textOf(page, ".chain a:first-child").toMatch(/north.*1 room in doubt/);
  await hub.call("PUT", "/venues/south/resources/evacuation", {});
  await textOf(page, ".chain a:first-child").toMatch(/south.*Evacuation/);
  await page.locator(".chain a").first().click();
  await textOf(page, "h1").toMatch(/^Evacuation since/);
});
