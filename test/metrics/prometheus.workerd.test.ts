import { expect, test } from "vitest";
import { newHub } from "../support/in-workerd.ts";

test("metrics are Prometheus text, with labels escaped", async () => {
  const hub = newHub();
  await hub.post({ room: 'a"b\\', occupation: 7 });
  const text = await (await hub.fetch("/resources/metrics")).text();
  expect(text).toContain('cinema_monitor_occupation{room="a\\"b\\\\"} 7\n');
  for (const line of text.trimEnd().split("\n"))
    expect(line).toMatch(/^(# (HELP|TYPE) \w+ .+|\w+(\{\w+=".*"\})? [\d.]+)$/);
});
