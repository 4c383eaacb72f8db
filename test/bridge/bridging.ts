import { expect, onTestFinished } from "vitest";
import { startCommand } from "../../scripts/processes.ts";
import { kindsOf } from "../support/api.ts";
import { scratchFolder } from "../support/in-node.ts";

export async function startBridge(hub, args, { data = scratchFolder(), env } = {}) {
  const bridge = await startCommand(["bridge", "--url", hub.url, "--data", data, ...args], env);
  onTestFinished(() => bridge.stop("SIGKILL"));
  return { ...bridge, data };
}

/** Says something again and again until it shows, since nothing tells a device that a subscription is in place. */
export const sayUntil = (device, topic, message, read) =>
  expect.poll(async () => {
    await device.say(topic, message);
    return read();
  });

export const stateOf = (hub, id) =>
  expect.poll(async () => {
    const room = await hub.room(id);
    return [room.occupation, ...kindsOf(room)];
  });
