import { once } from "node:events";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { get } from "node:https";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { startCommand } from "../../scripts/processes.ts";
import { failure, run, scratchFolder } from "../support/in-node.ts";

async function serve(...args) {
  const server = await startCommand(["serve", "--port", "0", ...args]);
  onTestFinished(() => server.stop());
  return server;
}

const healthOf = async (url, options) =>
  (await once(get(`${url}/health`, { ...options, agent: false }), "response"))[0].resume().statusCode;

test("--https makes a certificate that a device can trust, keeps it, and leaves sensors a plain port", async () => {
  const data = scratchFolder();
  const first = await serve("--data", data, "--https", "--tls-name", "hub.test", "--plain-port", "0");
  const plain = /without TLS can use (\S+)/.exec(first.output())[1];
  const ca = await (await fetch(`${plain}/certificate.crt`)).text();
  expect(ca).not.toContain("PRIVATE");
  await expect(healthOf(first.url)).rejects.toThrow(/certificate/);
  await expect(healthOf(first.url, { ca, servername: "other.test" })).rejects.toThrow(/altnames/);
  expect(await healthOf(first.url, { ca, servername: "hub.test" })).toBe(200);

  await fetch(`${plain}/resources/cinemaevent`, { method: "POST", body: '{"room":1,"occupation":42}' });
  const socket = new WebSocket(`${first.url.replace("http", "ws")}/cinemaSocket/a`, "cinema.v1", {
    ca,
    origin: first.url,
  });
  expect(JSON.parse((await once(socket, "message"))[0]).rooms[0].occupation).toBe(42);
  expect(await first.stop()).toBe(0);

  expect(await healthOf((await serve("--data", data, "--https")).url, { ca })).toBe(200);
  expect(statSync(join(data, "https.json")).mode & 0o077).toBe(0);

  const own = scratchFolder();
  const kept = JSON.parse(readFileSync(join(data, "https.json"), "utf8"));
  const [cert, key] = ["cert", "key"].map((name) => join(own, name));
  writeFileSync(cert, kept.cert);
  writeFileSync(key, kept.key);
  expect(await run(["serve", "--data", own, "--tls-cert", key, "--tls-key", cert])).toEqual(
    failure(2, "not a PEM certificate"),
  );
  expect(await run(["serve", "--data", own, "--tls-cert", cert])).toEqual(failure(2, "go together"));
  expect(await healthOf((await serve("--data", own, "--tls-cert", cert, "--tls-key", key)).url, { ca })).toBe(200);
});
