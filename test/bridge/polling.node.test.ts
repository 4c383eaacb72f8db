import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { serveHub } from "../support/in-node.ts";
import { startBridge, stateOf } from "./bridging.ts";

test("a polled count is mapped, and a source that fails or stops making sense is a doubt", async () => {
  const status = (inside) =>
    JSON.stringify({ event: { name: "Film" }, checkin_count: 90, inside_count: inside, items: [{ id: 1 }] });
  let answer = [200, status(17)];
  const server = createServer(({ headers }, response) =>
    response.writeHead(headers.authorization === "Token s3cr" ? answer[0] : 401).end(answer[1]),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  const hub = await serveHub();
  const url = `http://127.0.0.1:${server.address().port}/status/?token=s3cr`;
  const args = ["--poll", url, "--every", "1", "--room", "1", "--map", "occupation:inside_count"];
  const bridge = await startBridge(hub, [...args, "--header", `Authorization: Token \${TOKEN}`], {
    env: { TOKEN: "s3cr" },
  });
  await stateOf(hub, 1).toEqual([17]);
  answer = [500, ""];
  await stateOf(hub, 1).toEqual([17, "silent"]);
  answer = [200, status(17)];
  await stateOf(hub, 1).toEqual([17]);
  answer = [200, '{"detail":"Maintenance"}'];
  await stateOf(hub, 1).toEqual([17, "silent"]);
  expect(bridge.output() + JSON.stringify(await hub.get("sources"))).not.toContain("s3cr");
});
