import { expect, test } from "vitest";
import { range } from "../support/api.ts";
import { serveHub } from "../support/in-node.ts";

test("a refusal reaches a client that is still sending, and the next request is unharmed", async () => {
  const hub = await serveHub({ ADMIN_TOKEN: "secret" });
  for (const _ of range(5)) {
    expect((await hub.offer(" ".repeat(6_000_000))).status).toBe(413);
    expect((await hub.offer(" ".repeat(900_000), "", { Authorization: "wrong" })).status).toBe(401);
    await hub.post({ room: 1, in: 1 });
  }
});
