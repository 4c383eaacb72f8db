import { readdirSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { startCommand } from "../../scripts/processes.ts";
import { failure, run, scratchFolder, serveHub } from "../support/in-node.ts";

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

test("demo fills its rooms, and leaves nothing behind", async () => {
  const TMPDIR = scratchFolder();
  const demo = await startCommand(["demo", "--port", "0"], { TMPDIR });
  onTestFinished(() => demo.stop());
  const { rooms } = await (await fetch(`${demo.url}/resources/rooms`)).json();
  expect(rooms.map(({ occupation }) => occupation !== null)).toEqual(Array(6).fill(true));
  expect([await demo.stop("SIGINT"), readdirSync(TMPDIR)]).toEqual([0, []]);
});
