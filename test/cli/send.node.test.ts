import { expect, test } from "vitest";
import { failure, freePort, run, serveHub } from "../support/in-node.ts";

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
