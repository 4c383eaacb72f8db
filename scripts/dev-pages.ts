// Serves the Pages build with `wrangler pages dev`, which is given this script's arguments.
//
// Wrangler looks for a wrangler.toml above the script that it runs. Above its own stand-in it would find the
// Worker's, and serve the Worker's files. So the site goes outside the checkout, with a stand-in of its own.

import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { buildPages } from "./pages.ts";

const folder = mkdtempSync(join(tmpdir(), "cinema-monitor-pages-"));
process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
await buildPages(join(folder, "site"));
writeFileSync(join(folder, "site/_worker.js"), "export default { fetch: (request, env) => env.ASSETS.fetch(request) }");

const command = ["pages", "dev", "site", "--compatibility-date", "2026-04-26", ...process.argv.slice(2)];
const wrangler = spawn(process.execPath, [resolve("node_modules/wrangler/bin/wrangler.js"), ...command], {
  cwd: folder,
  stdio: "inherit",
});
for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => wrangler.kill(signal));
wrangler.once("exit", (code) => process.exit(code ?? 0));
