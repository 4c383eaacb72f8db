import { expect, test } from "vitest";
import { startBroker } from "../support/broker.ts";
import { serveHub } from "../support/in-node.ts";
import { startBridge } from "./bridging.ts";

test("every room is discovered with its count, level and doubt, and is unavailable while the hub or the bridge is", async () => {
  const [hub, broker] = await Promise.all([serveHub(), startBroker()]);
  await hub.put(`rooms/${encodeURIComponent("Salle #1+")}`, { capacity: 10 });
  const { client, heard } = await broker.device();
  await client.subscribeAsync("#");
  const args = ["--mqtt", broker.url, "--home-assistant"];
  let bridge = await startBridge(hub, args);
  const configs = () => [...heard].filter(([topic, payload]) => topic.endsWith("/config") && payload);
  await expect.poll(configs).toHaveLength(15);
  for (const [topic] of configs()) expect(topic).toMatch(/^homeassistant\/(binary_)?sensor\/[\w-]+\/[\w-]+\/config$/);
  const entities = configs().map(([, payload]) => JSON.parse(payload));
  expect(new Set(entities.map(({ unique_id }) => unique_id)).size).toBe(15);

  const { state_topic, availability_topic } = entities.find(({ device }) => device.name === "Salle #1+");
  await hub.post({ room: "Salle #1+", occupation: 25 });
  await expect
    .poll(() => JSON.parse(heard.get(state_topic)))
    .toMatchObject({ occupation: 25, level: "over", doubtful: true });
  const availability = () => expect.poll(() => heard.get(availability_topic));
  await availability().toBe("online");
  await hub.stop();
  await availability().toBe("offline");
  await hub.start();
  await availability().toBe("online");
  await bridge.stop("SIGKILL");
  await availability().toBe("offline");

  await hub.remove("rooms/4");
  bridge = await startBridge(hub, args, bridge);
  await expect.poll(configs).toHaveLength(12);
  await availability().toBe("online");
  expect(await bridge.stop()).toBe(0);
  await availability().toBe("offline");
});
