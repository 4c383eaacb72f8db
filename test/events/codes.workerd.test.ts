import { expect, test } from "vitest";
import { newHub } from "../support/in-workerd.ts";

test.each([
  ["{", 400, "unreadable"],
  ["a,b\nc,d", 400, "no_count_column"],
  [{ in: 1 }, 422, "room_missing"],
  [{ room: 1, totalIn: 1 }, 422, "source_missing"],
  [{ room: 1, in: 1, occupation: 1 }, 422, "two_counts"],
  [{ room: 1, in: 1, time: "03/04/2025" }, 422, "date_order"],
  [[1, 2].map((count) => ({ room: 1, in: count, id: "a" })), 409, "id_reused"],
])("%j is %i with the code %s", async (body, status, code) => {
  expect(await newHub().offer(body)).toMatchObject({ status, body: { code } });
});

test("a row's error and a warning have codes, and their cause apart from the advice", async () => {
  const { skipped, remarks, warnings } = await newHub().post("room,in,Zeit\n1,1,x\n,1,x", "?skipInvalid=true");
  expect(skipped).toMatchObject([{ row: 3, code: "room_missing", reason: "room is missing" }]);
  expect(remarks).toMatchObject([{ code: "column_unread", field: "time" }, { code: "row_skipped" }]);
  expect(remarks.map(({ detail }) => detail)).toEqual(warnings);
});

test("a missing key and a wrong one differ", async () => {
  const hub = newHub({ ADMIN_TOKEN: "secret" });
  const answers = [await hub.stranger.offer([]), await hub.withKey("wrong").offer([])];
  expect(answers.map(({ body }) => body.code)).toEqual(["key_missing", "key_refused"]);
});
