// Installs the package outside the checkout, from `npm pack` and from a git URL, and uses it there.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { startServer } from "./processes.ts";

const PROGRAM = `
import { HubClient, type Room } from "cinema-monitor/client";

const hub = new HubClient({ url: "URL" });
const subscription = hub.subscribe({
  onRoom(room: Room) {
    if (room.occupation !== 45) return;
    console.log(room.name, room.occupation);
    subscription.close();
  },
});
await hub.publish({ room: 1, partySize: 3 });
// @ts-expect-error The types have to be real ones, and not \`any\`.
const _wrong: string = subscription.rooms.size;
`;

const scratch = mkdtempSync(join(tmpdir(), "cinema-monitor-package-"));
const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe", timeout: 600_000 }).trim();

function tarball(): string {
  return join(scratch, run(".", "npm", "pack", "--silent", "--pack-destination", scratch).split("\n").at(-1) ?? "");
}

/** A repository of the working tree as it stands, so that uncommitted changes are checked too. */
function gitUrl(): string {
  const repository = join(scratch, "repository");
  const files = run(".", "git", "ls-files", "--cached", "--others", "--exclude-standard").split("\n");
  for (const file of files.filter(existsSync)) cpSync(file, join(repository, file));
  run(repository, "git", "init");
  run(repository, "git", "add", ".");
  run(repository, "git", "-c", "user.name=check", "-c", "user.email=check@localhost", "commit", "-m", "Check");
  return `git+${pathToFileURL(repository)}`;
}

async function check(name: string, specifier: string): Promise<void> {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{"type":"module"}');
  run(project, "npm", "install", specifier);

  const command = join(project, "node_modules/.bin/cinema-monitor");
  const hub = await startServer(command, ["serve", "--port", "0"], { cwd: project, env: { PATH: process.env.PATH } });
  try {
    assert.equal(run(project, command, "send", "--url", hub.url, "--room", "1", "--occupation", "42"), "Room 1: 42");
    for (const path of ["/", "/clicker", "/assets/main.js", "/sw.js", "/openapi.json"]) {
      assert.equal((await fetch(hub.url + path)).status, 200, path);
    }
    assert.ok((await fetch(hub.url)).headers.has("Content-Security-Policy"));

    writeFileSync(join(project, "program.ts"), PROGRAM.replace("URL", hub.url));
    run(
      project,
      resolve("node_modules/.bin/tsc"),
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "program.ts",
    );
    assert.equal(run(project, process.execPath, "program.js"), "Room 1 45");
  } finally {
    await hub.stop();
  }
  console.log(`Installed from ${name}: the hub, the dashboard, the command and the typed client work.`);
}

async function checkGlobal(url: string): Promise<void> {
  const prefix = join(scratch, "global");
  run(scratch, "npm", "install", "--global", "--install-links", "--prefix", prefix, url);
  const hub = await startServer(join(prefix, "bin/cinema-monitor"), ["serve", "--port", "0"], { cwd: scratch });
  try {
    assert.equal((await fetch(`${hub.url}/assets/main.js`)).status, 200);
  } finally {
    await hub.stop();
  }
  console.log("Installed globally from git: the command serves the dashboard.");
}

try {
  await check("tarball", tarball());
  const url = gitUrl();
  await check("git", url);
  await checkGlobal(url);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
