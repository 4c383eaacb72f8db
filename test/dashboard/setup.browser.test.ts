import { expect, test } from "vitest";
import { press, submit, tab, textOf, withBrowser } from "../support/in-browser.ts";
import { serveHub, startReceiver } from "../support/in-node.ts";

const open = withBrowser();

test("rooms, movies, settings, sensors and targets are set up without curl", async () => {
  const [hub, receiver] = [await serveHub(), await startReceiver()];
  const page = await open(`${hub.url}/setup/movies`);
  await submit(page, "New movie", { Title: "Dusk" });
  await submit(page, "Movie 1", { Title: "Dawn" });
  await textOf(page, ".outcome").toBe("Saved.");

  await tab(page, "Rooms");
  await submit(page, "New room", { Id: "bar", Capacity: "30" });
  // What is being typed outlasts the repaints that live counts cause.
  await page.getByLabel("Name of room bar").fill("The Bar");
  await hub.post({ room: "bar", occupation: 1 });
  await submit(page, "Room bar", { "Now showing": { label: "Dawn" } });
  await expect.poll(() => hub.room("bar")).toMatchObject({ name: "The Bar", capacity: 30, movie: { title: "Dawn" } });
  await press(page.getByRole("form", { name: "Room 4" }), "Remove");
  await expect.poll(async () => (await hub.get("rooms")).rooms.length).toBe(4);

  await tab(page, "Settings");
  await submit(page, "Settings", {
    "Venue name": "Rex",
    "Time zone": { value: "Europe/Berlin" },
    "Nightly reset": "04:30",
  });
  await expect
    .poll(() => hub.get("settings"))
    .toMatchObject({ name: "Rex", timeZone: "Europe/Berlin", resetAt: "04:30" });

  await tab(page, "Sensors");
  await hub.post({ source: "SN9/1", in: 4 });
  await textOf(page, "section:has-text('Not counting yet') .entry").toBe("SN9/1Last report moments ago: in 4");
  await submit(page, "Sensor SN9/1", { Into: { label: "The Bar" }, "Out of": { label: "Room 1" } });
  await expect.poll(() => hub.get("sources/SN9/1")).toMatchObject({ into: "bar", outOf: "1" });

  await tab(page, "Targets");
  await submit(page, "New target", { URL: receiver.url });
  expect(await page.getByLabel("Signing secret").inputValue()).toMatch(/^whsec_/);
  await hub.post({ room: "bar", occupation: 30 });
  await textOf(page, ".entry").toMatch(/Delivered moments ago/);

  const foyer = await open(`${hub.url}/?client=foyer`);
  await textOf(foyer, ".status").toBe("Live");
  await tab(page, "Screens and notices");
  await textOf(page, ".entry strong").toMatch(/foyer/);
  await submit(page, "Notice", { Text: "Doors in five", To: "foyer" });
  await textOf(page, ".outcome").toBe("Sent to 1 screen.");
  await textOf(foyer, ".notices p").toBe("Doors in five");
});

test("an import shows its errors by row, and a second copy of the file counts nothing twice", async () => {
  const hub = await serveHub();
  const page = await open(`${hub.url}/setup/import`);
  const file = { name: "zählung.csv", mimeType: "text/csv", buffer: Buffer.from("Room;In\n1;4\n1;many\n;2\n") };
  await submit(page, "Import", { File: file });
  await textOf(page, "td").toMatch(/^3\|in must be a whole number.*\|4\|room is missing/);
  expect(await hub.count(1)).toBeNull();
  await submit(page, "Import", { "\\s*Import the good rows": true });
  await textOf(page, ".outcome").toMatch(/^Imported 1 event; 0 already there, 2 skipped\. .* count twice/);
  await submit(page, "Import", { File: { ...file, name: "zählung (1).csv" }, "\\s*Import the good rows": true });
  await textOf(page, ".outcome").toMatch(/^Imported 0 events; 1 already there/);
  expect(await hub.count(1)).toBe(4);
});
