import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { startCommand } from "../../scripts/processes.ts";
import { utf16, windows1252 } from "../support/encodings.ts";
import { freePort, run, scratchFolder, serveHub, startRelay } from "../support/in-node.ts";

function fileOf(content) {
  const path = join(scratchFolder(), "events");
  writeFileSync(path, content);
  return path;
}

const failure = (code, message) => ({
  code,
  stdout: "",
  stderr: expect.stringMatching(new RegExp(`^cinema-monitor: .*${message}.*\n$`)),
});

test.each(["serve", "demo", "send", "import", "export", "watch", "simulate"])("%s has --help", async (name) => {
  expect(await run([name, "--help"])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(`Usage: cinema-monitor ${name}`),
  });
});

test.each([
  ["dance", "not a command"],
  ["send --colour red", "not an option"],
  ["send --room", "needs a value"],
  ["send --room 1", "give either a count"],
  ["import", "FILE is missing"],
  ["watch --url localhost", "must start with http"],
  ["serve --port many", "whole number"],
  ["serve --host 0.0.0.0", "set ADMIN_TOKEN"],
])("`%s` is one line and exit code 2", async (line, message) => {
  expect(await run(line.split(" "))).toEqual(failure(2, message));
});

describe("serve", () => {
  test("says so when the port or the data folder is in use", async () => {
    const hub = await serveHub();
    expect(await run(["serve", "--port", hub.port, "--data", scratchFolder()])).toEqual(
      failure(1, `port ${hub.port} is already in use`),
    );
    expect(await run(["serve", "--port", "0", "--data", `${hub.data}/.`])).toEqual(
      failure(1, "data folder .* is already in use"),
    );
  });

  test.each(["SIGINT", "SIGTERM"])("stops cleanly on %s, and keeps its counts", async (signal) => {
    const hub = await serveHub({ VENUES: "north" });
    await hub.call("POST", "/venues/north/resources/cinemaevent", { room: 1, in: 3 });
    await hub.connect();
    expect(await hub.stop(signal)).toBe(0);
    await hub.start();
    expect((await hub.call("GET", "/venues/north/resources/rooms/1")).body.occupation).toBe(3);
  });
});

test("send takes flags, JSON or standard input, and its exit code says what went wrong", async () => {
  const hub = await serveHub({ ADMIN_TOKEN: "secret" });
  const env = { CINEMA_MONITOR_URL: hub.url, CINEMA_MONITOR_KEY: "secret" };
  const send = (line, input) => run(["send", ...line.split(" ")], { env, input });
  expect(await send("--room 1 --occupation 42")).toEqual({ code: 0, stdout: "Room 1: 42\n", stderr: "" });
  expect((await send("--room 1 --party -3")).stdout).toBe("Room 1: 39\n");
  expect(JSON.parse((await send('{"room":1,"in":1} --json')).stdout).accepted).toBe(1);
  expect((await send("- --room 1", "in\n2")).stdout).toBe("Room 1: 42\n");
  expect(await send("--room 1 --in many")).toEqual(failure(1, "in must be a whole number"));
  expect(await send("--room 1 --in 1 --key wrong")).toEqual(failure(4, "key"));
  expect(await send("--room 1 --in 1 --key “secret”")).toEqual(failure(4, "curly quote"));
  expect(await run(["send", "{}", "--url", hub.url])).toEqual(failure(4, "--key"));
  expect(await send(`--room 1 --in 1 --url http://127.0.0.1:${await freePort()}`)).toEqual(failure(3, "Cannot reach"));
});

describe("import", () => {
  // Newest first, over 208 days, with nothing but the very last row to show that the month comes first.
  const rows = Array.from(
    { length: 30_000 },
    (_, index) => `Café €;1;0${9 - Math.floor(index / 4000)}/0${1 + (index % 9)}/2025 10:00`,
  );
  const big = `Door counts\r\nroom;in;time\r\n${rows.join("\r\n")}\r\nCafé €;1;01/13/2025 10:00\r\n`;

  test.each([
    ["Windows-1252", windows1252(big)],
    ["gzipped UTF-16", gzipSync(utf16(`\ufeff${big}`))],
    ["JSON Lines", '{"room":"Café €","in":1}\n'.repeat(30_001)],
    ["one JSON array", JSON.stringify(Array(30_001).fill({ room: "Café €", in: 1 }), null, 1)],
  ])("sends a file past every limit of a request: %s", async (_name, content) => {
    const hub = await serveHub();
    expect(await run(["import", fileOf(content), "--url", hub.url])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("Imported 30,001 events"),
    });
    expect(await hub.count("Café €")).toBe(30_001);
  });

  test("can be run again after an interruption", async () => {
    const hub = await serveHub();
    const relay = await startRelay(hub.port);
    const [file, env] = [fileOf(big), { TMPDIR: scratchFolder() }];
    const interruptAtThirdPiece = (child) => {
      relay.loses = (answer) => answer.includes('"seq":6000') && child.kill("SIGINT");
    };
    expect((await run(["import", file, "--url", relay.url], { env, onStart: interruptAtThirdPiece })).code).toBe(130);
    expect((await run(["import", file, "--url", hub.url], { env })).stdout).toBe(
      "Imported 24,001 events (6,000 already there, 0 skipped).\n",
    );
    expect([await hub.room("Café €"), readdirSync(env.TMPDIR)]).toMatchObject([
      { occupation: 30_001, time: "2025-09-09T10:00:00.000Z" },
      [],
    ]);
  });

  test("says what it left out, and when it doubts the encoding", async () => {
    const hub = await serveHub();
    const { stdout, stderr } = await run(["import", fileOf(windows1252("room,in\nÇàë,1\nTotal,1")), "--url", hub.url]);
    expect(stdout).toContain("Imported 1 event ");
    expect(stderr).toMatch(/read as Windows-1252.*\nrow 3 was left out/);
  });

  test("sends nothing if any row is bad, unless told to skip those", async () => {
    const hub = await serveHub();
    const args = [
      "import",
      fileOf(`People\n${"1\n".repeat(5000)}x\n`),
      "--url",
      hub.url,
      "--room",
      "1",
      "--map",
      "in:people",
    ];
    expect(await run(args)).toEqual(failure(1, "row 5002: in must be"));
    expect(await hub.count(1)).toBeNull();
    expect(await run([...args, "--skip-invalid"])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("row 5002"),
    });
    expect(await hub.count(1)).toBe(5000);
    expect(await run(["import", fileOf("room,in,time\n1,1,03/04/2025"), "--url", hub.url])).toEqual(
      failure(1, "--date-order dmy"),
    );
    expect(await run(["import", fileOf("room,in,time\n\n1,1,2020-01-01"), "--url", hub.url])).toEqual(
      failure(1, "row 3: time .* 7 days older"),
    );
    expect(await run(["import", "absent.csv", "--url", hub.url])).toEqual(failure(1, "no such file"));
  });
});

test.each(["csv", "jsonl"])("export as %s, then import, restores the counts", async (format) => {
  const [hub, restored] = [await serveHub(), await serveHub()];
  await hub.post([{ room: "=A1", occupation: -2 }, ...Array(2500).fill({ room: "=A1", in: 1 })]);
  const file = join(scratchFolder(), "backup");
  expect((await run(["export", "--url", hub.url, "--format", format, "--output", file])).code).toBe(0);
  expect((await run(["import", file, "--url", restored.url])).code).toBe(0);
  expect(await restored.room("=A1")).toEqual(await hub.room("=A1"));

  expect((await run(["export", "--url", hub.url, "--from", "soon", "--output", `${file}2`])).code).toBe(1);
  expect(existsSync(`${file}2`)).toBe(false);
  expect(await run(["export", "--url", hub.url, "--room", "nope"])).toEqual(failure(1, "no room"));
  expect((await run(["import", file, "--url", hub.url])).stdout).toContain("Imported 0 events (2,501 already there");
});

test("watch writes a JSON line for each update in a pipe, and simulate keeps out of real rooms", async () => {
  const hub = await serveHub();
  const onStart = async (child, output) => {
    await expect.poll(() => output.stdout).toContain('"room":"4"');
    expect((await run(["simulate", "--url", hub.url, "--seconds", "1"])).code).toBe(0);
    await expect.poll(() => output.stdout).toMatch(/"sim-4","name":"Simulated Lounge","occupation":\d/);
    child.kill("SIGINT");
  };
  const { code, stdout } = await run(["watch", "--url", hub.url], { onStart });
  const counted = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .filter(({ occupation }) => occupation !== null);
  expect([code, counted.map(({ room }) => room)]).toEqual([0, ["sim-1", "sim-2", "sim-3", "sim-4"]]);
});

test("demo fills four rooms, and leaves nothing behind", async () => {
  const TMPDIR = scratchFolder();
  const demo = await startCommand(["demo", "--port", "0"], { TMPDIR });
  onTestFinished(() => demo.stop());
  const { rooms } = await (await fetch(`${demo.url}/resources/rooms`)).json();
  expect(rooms.map(({ occupation, movie }) => occupation > 0 && movie !== null)).toEqual([true, true, true, true]);
  expect([await demo.stop("SIGINT"), readdirSync(TMPDIR)]).toEqual([0, []]);
});
