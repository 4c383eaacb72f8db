import { HubClient, HubError } from "cinema-monitor/client";
import { expect, onTestFinished, test } from "vitest";
import { serveHub, startRelay } from "../support/in-node.ts";

function follow(client, options) {
  const statuses = [];
  const subscription = client.subscribe({
    ...options,
    onChange: ({ status }) => status === statuses.at(-1) || statuses.push(status),
  });
  onTestFinished(() => subscription.close());
  return { subscription, statuses, count: () => subscription.rooms.get("1")?.occupation };
}

test("a subscription says when it is cut off, and catches up after a restart", async () => {
  const hub = await serveHub({ ADMIN_TOKEN: "a (tricky)/token" });
  const client = new HubClient({ url: `${hub.url}/`, key: "a (tricky)/token" });
  const { subscription, statuses, count } = follow(client, { rooms: [1] });
  expect(subscription.status).toBe("connecting");
  await client.publish({ room: 1, occupation: 4 });
  await expect.poll(count).toBe(4);

  await hub.kill();
  const published = client.publish({ room: 1, partySize: 2 }, { retries: 10 });
  await expect.poll(() => [subscription.status, count()]).toEqual(["offline", 4]);
  await hub.start();
  await published;
  await expect.poll(count).toBe(6);
  expect([statuses, subscription.rooms.size]).toEqual([["live", "offline", "live"], 1]);
});

test("a connection that dies without a word is found by the ping", async () => {
  const hub = await serveHub();
  const relay = await startRelay(hub.port);
  const { statuses, count } = follow(new HubClient({ url: relay.url }));
  await expect.poll(() => statuses).toEqual(["live"]);
  relay.loses = () => statuses.length === 1;
  await hub.post({ room: 1, occupation: 9 });
  await expect.poll(() => [statuses, count()], { timeout: 60_000 }).toEqual([["live", "offline", "live"], 9]);
});

test("a clicker that is closed while it connects says goodbye, unless it has taps to send", async () => {
  const hub = await serveHub();
  const client = new HubClient({ url: hub.url });
  const counting = async () => (await hub.get("clients")).clients.filter((each) => each.counting).length;
  for (const [room, unsent] of [
    [1, 0],
    [2, 3],
  ]) {
    const relay = await startRelay(hub.port);
    const held = [];
    relay.loses = (answer, connection) => held.push(() => connection.write(answer, "latin1"));
    const { subscription } = follow(new HubClient({ url: relay.url }), { counting: room, unsent: () => unsent });
    await expect.poll(() => held.length).toBeGreaterThan(0);
    subscription.close();
    relay.loses = () => false;
    for (const release of held) release();
    await expect.poll(counting).toBe(0);
  }
  const doubted = async () => (await client.rooms()).filter(({ doubts }) => doubts).map(({ room }) => room);
  await expect.poll(doubted, { timeout: 60_000 }).toEqual(["2"]);
});

test("an event whose answer was lost is sent again and counts once", async () => {
  const hub = await serveHub();
  const relay = await startRelay(hub.port);
  relay.loses = (answer, connection) => answer.includes('"accepted":1') && connection.destroy();
  const receipt = await new HubClient({ url: relay.url }).publish({ room: 1, partySize: 3 });
  expect(receipt).toMatchObject({ accepted: 0, duplicates: 1, rooms: [{ occupation: 3 }] });
});

test("a path with no slash in front stays on the hub", async () => {
  const hub = await serveHub();
  expect(await new HubClient({ url: hub.url }).request("resources/zones")).toEqual({ zones: [] });
});

test("a subscription outlasts far more than 4 MiB", async () => {
  const hub = await serveHub();
  let notices = 0;
  const { statuses } = follow(new HubClient({ url: hub.url }), { onNotice: () => notices++ });
  await expect.poll(() => statuses).toEqual(["live"]);
  for (let sent = 0; sent < 200; sent++) await hub.create("notices", { text: "bulk", data: "x".repeat(60_000) });
  await expect.poll(() => [notices, statuses]).toEqual([200, ["live"]]);
});

test("refusals are errors with a status, and a wrong or revoked key shows as refused", async () => {
  const hub = await serveHub({ ADMIN_TOKEN: "secret" });
  const { id, key } = await hub.create("keys", { name: "k", role: "publish" });
  const client = new HubClient({ url: hub.url, key });
  const error = await client.publish({ room: 1, occupation: 0.5 }).catch((error) => error);
  expect([error instanceof HubError, error.status, error.errors[0].row]).toEqual([true, 422, 1]);

  const [revoked, wrong] = [follow(client), follow(new HubClient({ url: hub.url, key: "wrong" }))];
  await expect.poll(() => revoked.statuses).toEqual(["live"]);
  await hub.remove(`keys/${id}`);
  await expect.poll(() => [revoked.statuses, wrong.statuses.at(-1)]).toEqual([["live", "refused"], "refused"]);
});
