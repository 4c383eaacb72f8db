import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Spool } from "../../src/cli/bridge/spool.ts";
import { startBroker } from "../support/broker.ts";
import { failure, run, scratchFolder, serveHub } from "../support/in-node.ts";
import { REPORTS } from "../support/reports.ts";
import { sayUntil, startBridge, stateOf } from "./bridging.ts";

const HALL = "frigate/hall/person";

test("a number is a head count, JSON is a report, a retained message is neither, and a bad one blocks nothing", async () => {
  const [hub, broker] = await Promise.all([serveHub(), startBroker()]);
  const device = await broker.device();
  await device.say("doors/a", { in: 5 }, true);
  await device.say("roode/number/people/state", "9", true);
  const topics = ["doors/+=2", "roode/number/people/state=3", "terabee=4", `${HALL}=1`];
  const bridge = await startBridge(hub, ["--mqtt", broker.url, ...topics.flatMap((topic) => ["--topic", topic])]);
  await sayUntil(device, HALL, "17.0", () => hub.count(1)).toBe(17);

  await device.say("doors/a", "{broken");
  await device.say("doors/a", { in: 2 });
  await device.say("doors/b", { in: 2, id: "x" });
  await device.say("doors/b", { in: 2, id: "x" });
  await device.say("terabee", REPORTS.Terabee(0));
  await device.say(HALL, "18");
  await stateOf(hub, 1).toEqual([18]);
  expect([await hub.count(2), await hub.count(3)]).toEqual([4, null]);
  expect((await hub.get("sources")).sources.map(({ source }) => source)).toEqual([
    "b827eb",
    "doors/a",
    "doors/b",
    HALL,
  ]);
  expect(bridge.output()).toMatch(/doors\/a: a report was refused/);
});

test("a device, a broker or a bridge that goes away is a doubt until the next fresh count", async () => {
  const [hub, broker] = await Promise.all([serveHub(), startBroker()]);
  const will = { topic: "frigate/available", payload: "offline", retain: true };
  const bridge = await startBridge(hub, ["--mqtt", broker.url, "--topic", `${HALL}=1`]);
  let frigate = await broker.device({ will });
  await sayUntil(frigate, HALL, "5", () => hub.count(1)).toBe(5);
  frigate.client.stream.destroy();
  await stateOf(hub, 1).toEqual([5, "silent"]);

  frigate = await broker.device();
  await frigate.say("frigate/available", "online", true);
  await frigate.say(HALL, "6");
  await stateOf(hub, 1).toEqual([6]);
  await broker.stop();
  await stateOf(hub, 1).toEqual([6, "silent"]);

  await broker.start();
  await sayUntil(await broker.device(), HALL, "7", () => hub.count(1)).toBe(7);
  await stateOf(hub, 1).toEqual([7]);
  expect(await bridge.stop()).toBe(0);
  await stateOf(hub, 1).toEqual([7, "silent"]);
});

test("reports wait out the hub and a kill of the bridge, and then count once, at their own times", async () => {
  const [hub, broker] = await Promise.all([serveHub(), startBroker()]);
  const args = ["--mqtt", broker.url, "--topic", "door=1"];
  const { data, stop } = await startBridge(hub, args);
  const device = await broker.device();
  await sayUntil(device, "door", "0", () => hub.count(1)).toBe(0);
  await device.say("door", "10");
  await stateOf(hub, 1).toEqual([10]);
  const waiting = () => readdirSync(join(data, "waiting")).filter((name) => !name.endsWith(".part"));
  await expect.poll(waiting).toEqual([]);
  await hub.stop();
  for (const people of [1, 1, 3]) await device.say("door", { in: people });
  await expect.poll(waiting).toHaveLength(3);
  await stop("SIGKILL");
  // As if the hub had stored the first, and the kill had come before its file was removed.
  writeFileSync(join(data, "waiting/9"), readFileSync(join(data, "waiting/1")));
  const killedAt = Date.now();
  await device.say("door", { in: 20 });

  await hub.start();
  await startBridge(hub, args, { data });
  await stateOf(hub, 1).toEqual([35]);
  const flows = (await hub.get("events")).events.filter(({ kind }) => kind === "flow");
  expect(flows.map((event) => [event.in, Date.parse(event.time) < killedAt])).toEqual([
    [1, true],
    [1, true],
    [3, true],
    [20, false],
  ]);
});

test("the queue takes reports up to its limit, and again once there is room", () => {
  const folder = scratchFolder();
  const spool = new Spool(folder, { reports: 2, bytes: 100 });
  expect([{ id: "x".repeat(100) }, { id: "a" }, { id: "b" }, { id: "c" }].map((report) => spool.add(report))).toEqual([
    false,
    true,
    true,
    false,
  ]);
  spool.removeOldest();
  expect([spool.add({ id: "d" }), new Spool(folder).oldest()]).toEqual([true, { id: "b" }]);
});

test("a password reaches the broker, and neither the log nor the process list", async () => {
  const [hub, broker] = await Promise.all([serveHub(), startBroker("s3cr@t+")]);
  const config = join(scratchFolder(), "bridge.json");
  writeFileSync(config, `\ufeff${JSON.stringify({ topics: [{ topic: "a", room: 1, map: "occupation:people.now" }] })}`);
  const bridge = await startBridge(hub, ["--config", config, "--mqtt", broker.url.replace("//", "//me:s3cr%40t+@")]);
  await sayUntil(await broker.device(), "a", { people: { now: 3 } }, () => hub.count(1)).toBe(3);
  const wrong = await startBridge(hub, ["--config", config, "--mqtt", broker.url], {
    env: { MQTT_USERNAME: "me", MQTT_PASSWORD: "s3cr" },
  });
  await expect.poll(wrong.output).toMatch(/Not authorized/);
  const listed = process.platform === "linux" ? readFileSync(`/proc/${bridge.child.pid}/cmdline`, "utf8") : "";
  expect(bridge.output() + wrong.output() + listed).not.toContain("s3cr");
});

test("wrong usage is refused by its cause", async () => {
  const config = join(scratchFolder(), "bridge.json");
  writeFileSync(config, '{"pasword":"s3cr"}');
  const cases = [
    [[], "give --mqtt with --topic"],
    [["--topic", "a"], "need --mqtt"],
    [["--mqtt", "me:s3cr@host", "--topic", "a"], "must be a URL such as mqtt://localhost"],
    [["--mqtt", "mqtt://127.0.0.1", "--topic", "a/#/b"], "must be a topic"],
    [["--config", config], "pasword is not a setting"],
  ];
  for (const [args, message] of cases) {
    const result = await run(["bridge", ...args]);
    expect(result).toEqual(failure(2, message));
    expect(result.stderr).not.toContain("s3cr");
  }
});
