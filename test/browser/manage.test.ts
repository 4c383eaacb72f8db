import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectAccessible, PHONE, press, textOf, WALL, withBrowser } from "../support/in-browser.ts";
import { serveHub, startReceiver } from "../support/in-node.ts";

const open = withBrowser();
const tab = (page, name) => page.getByRole("link", { name, exact: true }).click();

/** Fills a form's fields by their labels, and submits it. */
async function submit(page, name, fields) {
  const form = page.getByRole("form", { name, exact: true });
  for (const [label, value] of Object.entries(fields)) {
    const field = form.getByLabel(new RegExp(`^${label}`));
    if (value === true) await field.check();
    else if (typeof value === "string") await field.fill(value);
    else if (value.buffer) await field.setInputFiles(value);
    else await field.selectOption(value);
  }
  await form.locator("[type=submit]").click();
}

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
  await textOf(page, "section:has-text('Waiting for a room') .entry").toBe("SN9/1Last report moments ago: in 4");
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

test("history is in the venue's time zone, whatever the browser's, and downloads as CSV", async () => {
  const hub = await serveHub();
  await hub.put("settings", { timeZone: "Asia/Tokyo" });
  await hub.put("rooms/1", { capacity: 100 });
  await hub.post(
    [
      ["04T14:50", 5],
      ["04T15:30", 80],
      ["04T16:00", -60],
      ["05T15:10", 500],
    ].map(([time, partySize]) => ({ room: 1, partySize, time: `2025-03-${time}Z` })),
  );
  const page = await open(`${hub.url}/history?room=1`, { ...WALL, timezoneId: "America/Los_Angeles" });
  for (const preset of ["Yesterday", "Week", "Today"]) {
    await press(page, preset);
    await textOf(page, ".figures dd").toBe("525 of 100|0|0");
  }
  for (const end of ["From", "To"]) await page.getByLabel(end, { exact: true }).fill("2025-03-05");
  await page.reload();
  await textOf(page, ".figures :is(dt, dd)").toMatch(/^Peak, Wed,? 5 Mar,? 00:30\|85 of 100\|Came in\|80\|Left\|60$/);
  await textOf(page, ".u-label").toBe("Time|Most inside|Capacity");

  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download CSV")]);
  expect(
    readFileSync(await download.path(), "utf8")
      .trim()
      .split("\r\n"),
  ).toHaveLength(3);
});

test("a private hub asks for a key, a link signs a phone in to just its part, and revoking signs it out", async () => {
  const hub = await serveHub({ ADMIN_TOKEN: "secret" });
  const office = await open(`${hub.url}/setup/keys`);
  for (const key of ["wrong", "secret"]) {
    await office.getByLabel("Key").fill(key);
    await press(office, "Sign in");
    if (key === "wrong") await textOf(office, ".error").toMatch(/not one that this hub knows/);
  }
  await submit(office, "New key", { Name: "Usher", "It may": { value: "publish" }, "\\s*Room 2": true });
  const link = await office.getByRole("textbox", { name: "Sign-in link" }).inputValue();
  await office.getByRole("img", { name: /QR code/ }).waitFor();
  await expectAccessible(office);

  const urls = [];
  const phone = await open(link, PHONE, (page) =>
    page.on("request", (r) => urls.push(r.url())).on("websocket", (s) => urls.push(s.url())),
  );
  await press(phone, /^\+1/);
  await expect.poll(() => hub.count(2)).toBe(1);
  expect([phone.url(), urls.join().includes(link.split("#key=")[1])]).toEqual([`${hub.url}/clicker/2`, false]);
  await textOf(phone, "nav > *").toBe("Wall|Door sign|Clicker|History|Sign out");
  await phone.goto(`${hub.url}/setup`);
  await textOf(phone, ".sign-in p").toMatch(/needs a key that may administer/);
  await phone.goto(hub.url);
  await textOf(phone, "h2").toBe("Room 2");

  await press(office, "Revoke");
  await textOf(phone, "h1, .count").toBe("Sign in");
  await expectAccessible(phone);
});

test("the public sees the views that only read, and can sign in for more", async () => {
  const hub = await serveHub({ ADMIN_TOKEN: "secret", PUBLIC_READ: "true" });
  const page = await open(`${hub.url}/history`);
  await textOf(page, "nav > *, .form > button").toBe("Wall|Door sign|History|Sign in");
  await tab(page, "Sign in");
  await page.getByLabel("Key").fill("secret");
  await press(page, "Sign in");
  await textOf(page, "nav > *").toBe("Wall|Door sign|Clicker|History|Set-up|Sign out");
});

test.each([
  ["light", PHONE],
  ["dark", WALL],
])(
  "every view keeps markup as text and passes axe, in %s",
  async (colorScheme, device) => {
    const markup = '<img src=x onerror="alert(1)"><u>x</u>';
    const hub = await serveHub();
    await hub.put("settings", { name: markup });
    const { id } = await hub.create("movies", { title: markup });
    await hub.create("keys", { name: markup, role: "view" });
    for (const room of [1, 2, 3, 4])
      await hub.put(`rooms/${room}`, { name: `${room}${markup}`, capacity: 10, movie: id });
    await hub.post([
      { room: markup, source: markup, out: 2, time: Date.now() - 7_200_000 },
      ...[3, 8, 10, 12].map((occupation, index) => ({ room: index + 1, occupation })),
    ]);

    const page = await open(hub.url, { ...device, colorScheme });
    const setup = ["rooms", "movies", "sensors", "keys", "screens", "targets", "import", "settings"].map(
      (name) => `setup/${name}`,
    );
    for (const view of [
      "door",
      "door/1",
      "door/3",
      `door/${encodeURIComponent(markup)}`,
      "clicker",
      "clicker/2",
      "history",
      ...setup,
      "",
    ]) {
      await page.goto(`${hub.url}/${view}`);
      await textOf(page, "body").not.toMatch(/^\s*$|Connecting|Loading/);
      await expect.poll(async () => (await hub.create("notices", { text: markup })).delivered).toBe(1);
      await textOf(page, ".notices p").toContain(markup);
      expect(await page.locator("u, img:not(.logo)").count()).toBe(0);
      await expectAccessible(page);
    }
    await hub.kill();
    await textOf(page, ".status").toBe("Offline");
    await expectAccessible(page);
  },
  240_000,
);
