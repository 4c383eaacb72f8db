import { expect, test } from "vitest";
import { keyFor, refusal } from "../support/api.ts";
import { eveningHub, on } from "../support/in-workerd.ts";

test("an evacuation keeps the counts of its start and who saw what, through a restart, until it is ended", async () => {
  const hub = await eveningHub();
  const usher = hub.withKey(await keyFor(hub, "publish", ["1"]));
  await hub.post([
    { room: 1, occupation: 30 },
    { room: 2, occupation: 7 },
  ]);
  expect([await refusal(hub, "GET", "evacuation"), await refusal(usher, "PUT", "evacuation", {})]).toEqual([
    expect.stringMatching(/^404/),
    expect.stringMatching(/^403/),
  ]);
  const screen = await hub.connect();
  await hub.put("evacuation");
  await expect
    .poll(() => screen.frames().slice(1))
    .toMatchObject([{ type: "snapshot", evacuation: { since: on("18:00"), checked: [] } }, { alert: "evacuation" }]);

  await hub.postAt("18:02", { room: 1, out: 29 });
  await hub.put("evacuation", { text: "Use the north stairs" });
  await usher.put("evacuation/checked/1");
  await hub.put("evacuation/checked/2");
  expect(await refusal(usher, "PUT", "evacuation/checked/3")).toMatch(/^403/);
  await hub.crash();
  expect((await usher.connect()).frames()[0].evacuation).toEqual({
    since: on("18:00"),
    text: "Use the north stairs",
    checked: ["1"],
    rollCall: [{ room: "1", atStart: 30, seen: { time: on("18:02"), key: "publish", occupation: 1 } }],
  });
  await hub.remove("evacuation");
  expect((await hub.connect()).frames()[0]).not.toHaveProperty("evacuation");
  expect((await hub.get("journal")).entries.at(-1).text).toBe("Ended the evacuation, with 2 of 4 rooms seen empty.");
});
