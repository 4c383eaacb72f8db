// Installs the package outside the checkout, from `npm pack` and from a git URL, and uses it there.

import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { Aedes } from "aedes";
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
    await checkBridge(command, project);
  } finally {
    await hub.stop();
  }
  console.log(
    `Installed from ${name}: the hub, the dashboard, the command, https, the bridge and the typed client work.`,
  );
}

/** From a broker, through the bridge, to a hub that speaks https. */
async function checkBridge(command: string, cwd: string): Promise<void> {
  const broker = await Aedes.createBroker();
  const listener = createServer(broker.handle);
  await once(listener.listen(0, "127.0.0.1"), "listening");
  const hub = await startServer(command, ["serve", "--port", "0", "--https", "--data", "https"], { cwd });
  const authority = join(cwd, "authority.pem");
  writeFileSync(authority, JSON.parse(readFileSync(join(cwd, "https/https.json"), "utf8")).authority);
  const options = { cwd, env: { PATH: process.env.PATH, NODE_EXTRA_CA_CERTS: authority, CINEMA_MONITOR_URL: hub.url } };
  const mqtt = `mqtt://127.0.0.1:${(listener.address() as AddressInfo).port}`;
  const subscribed = once(broker, "subscribe");
  const bridge = await startServer(command, ["bridge", "--mqtt", mqtt, "--topic", "hall=2"], options);
  try {
    await subscribed;
    broker.publish({ cmd: "publish", topic: "hall", payload: "731", qos: 0, dup: false, retain: false }, () => {});
    let log = "";
    for (let tries = 0; tries < 20 && !log.includes(",731,"); tries++)
      log = (await promisify(execFile)(command, ["export"], options)).stdout;
    assert.match(log, /,731,.*hall/);
  } finally {
    await bridge.stop();
    await hub.stop();
    broker.close(() => listener.close());
  }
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
