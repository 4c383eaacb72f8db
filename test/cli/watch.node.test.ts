import { expect, test } from "vitest";
import { run, serveHub } from "../support/in-node.ts";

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
