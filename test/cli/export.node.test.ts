import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { countsOf } from "../support/api.ts";
import { failure, run, scratchFolder, serveHub } from "../support/in-node.ts";

test.each(["csv", "jsonl"])("export as %s, then import, restores the counts", async (format) => {
  const [hub, restored] = [await serveHub(), await serveHub()];
  await hub.post([{ room: "=A1", occupation: -2 }, ...Array(2500).fill({ room: "=A1", in: 1 })]);
  const file = join(scratchFolder(), "backup");
  expect((await run(["export", "--url", hub.url, "--format", format, "--output", file])).code).toBe(0);
  expect((await run(["import", file, "--url", restored.url])).code).toBe(0);
  expect(await countsOf(restored)).toEqual(await countsOf(hub));

  expect((await run(["export", "--url", hub.url, "--from", "soon", "--output", `${file}2`])).code).toBe(1);
  expect(existsSync(`${file}2`)).toBe(false);
  expect(await run(["export", "--url", hub.url, "--room", "nope"])).toEqual(failure(1, "no room"));
  expect((await run(["import", file, "--url", hub.url])).stdout).toContain("Imported 0 events (2,501 already there");
});
