import { connect } from "node:net";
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

test("a short body that is cut off stores nothing, and harms nobody", async () => {
  const hub = await serveHub();
  const screen = await hub.connect();
  const body = "room,in\n1,5\n";
  const head = `POST /resources/cinemaevent HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${body.length + 4}\r\n\r\n`;
  await new Promise((closed) =>
    connect(hub.port, "127.0.0.1")
      .on("error", () => {})
      .on("close", closed)
      .resume()
      .end(head + body),
  );
  expect((await hub.post({ room: 1, in: 1 })).rooms[0].occupation).toBe(1);
  await screen.receives(2);
});
