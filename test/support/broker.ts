import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { Aedes } from "aedes";
import mqtt from "mqtt";
import { expect, onTestFinished } from "vitest";
import { freePort, isListening, scratchFolder } from "./in-node.ts";

const MOSQUITTO = ["/usr/sbin/mosquitto", "/usr/local/sbin/mosquitto"].find(existsSync);

async function startMosquitto(port) {
  const folder = scratchFolder();
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, "conf"), `listener ${port} 127.0.0.1\nallow_anonymous true\n`);
  const child = spawn(MOSQUITTO, ["-c", join(folder, "conf")], { stdio: "ignore" });
  const exited = once(child, "exit");
  await expect.poll(() => isListening(port)).toBe(true);
  return () => child.kill("SIGKILL") && exited;
}

async function startAedes(port, password) {
  const authenticate = (_client, _name, given, done) => done(null, !password || String(given) === password);
  const broker = await Aedes.createBroker({ authenticate });
  const server = createServer(broker.handle);
  await once(server.listen(port, "127.0.0.1"), "listening");
  return () => new Promise((done) => broker.close(() => server.close(done)));
}

/** Mosquitto where it is installed, and otherwise Aedes, which also serves where a password is wanted. */
export async function startBroker(password) {
  const port = await freePort();
  const url = `mqtt://127.0.0.1:${port}`;
  const start = () => (MOSQUITTO && !password ? startMosquitto(port) : startAedes(port, password));
  let stop = await start();
  onTestFinished(() => stop());
  return {
    url,
    stop: () => stop(),
    start: async () => (stop = await start()),
    /** `heard` holds the last message on each topic. */
    async device(options) {
      const client = await mqtt.connectAsync(url, { reconnectPeriod: 0, password, username: "test", ...options });
      onTestFinished(() => client.end(true));
      const heard = new Map();
      client.on("error", () => {}).on("message", (topic, payload) => heard.set(topic, String(payload)));
      const say = (topic, message, retain = false) =>
        client.publishAsync(topic, typeof message === "string" ? message : JSON.stringify(message), { qos: 1, retain });
      return { client, heard, say };
    },
  };
}
