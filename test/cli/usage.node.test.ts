import { expect, test } from "vitest";
import { failure, run } from "../support/in-node.ts";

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
