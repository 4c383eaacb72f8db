import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startServer } from "../../scripts/processes.ts";
import { apiOver, bearer } from "../support/api.ts";
import { press, textOf, withBrowser } from "../support/in-browser.ts";
import { freePort, scratchFolder } from "../support/in-node.ts";

const open = withBrowser();

async function wrangler(args) {
  const env = { ...process.env, WRANGLER_SEND_METRICS: "false", CLOUDFLARE_CF_FETCH_ENABLED: "false", NO_COLOR: "1" };
  const local = ["--ip", "127.0.0.1", "--inspector-port", await freePort(), "--persist-to", scratchFolder()];
  const server = await startServer(
    process.execPath,
    [resolve("node_modules/wrangler/bin/wrangler.js"), ...args, ...local],
    { env },
  );
  onTestFinished(() => server.stop());
  return server.url;
}

test("the dashboard works from `wrangler pages dev` against a private hub in `wrangler dev`", async () => {
  const pagesPort = await freePort();
  const variables = ["ADMIN_TOKEN:secret", `ALLOWED_ORIGINS:http://127.0.0.1:${pagesPort}`, "VENUES:north"];
  const hubUrl = await wrangler([
    "dev",
    "--port",
    await freePort(),
    ...variables.flatMap((variable) => ["--var", variable]),
  ]);
  const folder = scratchFolder();
  execFileSync(process.execPath, ["--import", "tsx", "scripts/build-pages.ts", folder], {
    env: { ...process.env, HUB_URL: hubUrl },
  });
  // Wrangler reads the Worker's wrangler.toml here too, and has to be told that the hub's class lives elsewhere.
  const asInDevPages = ["--compatibility-date", "2026-04-26", "--do", "HUB=RoomHub@elsewhere"];
  const pagesUrl = await wrangler(["pages", "dev", folder, "--port", pagesPort, ...asInDevPages]);

  const hub = apiOver((path, init) =>
    fetch(hubUrl + path, { ...init, headers: { ...init.headers, ...bearer("secret") } }),
  );
  const { key } = await hub.create("keys", { name: "Usher", role: "publish" });
  await hub.post({ room: 1, occupation: 42 });

  // A link cannot point the page, and so its key, at another hub.
  const page = await open(`${pagesUrl}/clicker/1?hub=${pagesUrl}#key=${key}&hub=${pagesUrl}`);
  await textOf(page, ".status, .count").toBe("Live|42");
  await press(page, /^\+1/);
  await expect.poll(() => hub.count(1)).toBe(43);

  await page.goto(`${pagesUrl}/venues/north/#key=secret`);
  await textOf(page, "code").toContain(`${hubUrl}/venues/north/resources/cinemaevent`);
  expect((await (await fetch(`${pagesUrl}/venues/north/manifest.webmanifest`)).json()).start_url).toBe("clicker");
  expect((await fetch(pagesUrl)).headers.get("Content-Security-Policy")).toContain(`connect-src 'self' ${hubUrl} ws:`);

  await page.goto(`${hubUrl}/#key=${key}`);
  await textOf(page, "#room1 .count").toBe("43");
});
