import { describe, expect, test } from "vitest";
import { newHub } from "../support/in-workerd.ts";

describe("errors", () => {
  test.each([
    ['{"room":1,"occupation":', 400, /not valid JSON/],
    ["", 400, /empty/],
    ["hello", 400, /not JSON/],
    ["42", 422, /must be an object/],
    ['{"hello":"world"}', 422, /no count/],
    ['{"occupation":1}', 422, /room is missing/],
    ['{"room":null,"occupation":1}', 422, /room must be/],
    ['{"room":" ","occupation":1}', 422, /room must be 1 to 64/],
    ['{"room":"a\\nb","occupation":1}', 422, /control characters/],
    ['{"room":1,"occupation":null}', 422, /occupation must be a whole number/],
    ['{"room":1,"occupation":""}', 422, /occupation must be a whole number/],
    ['{"room":1,"occupation":true}', 422, /occupation must be a whole number/],
    ['{"room":1,"occupation":4.5}', 422, /occupation must be a whole number/],
    ['{"room":1,"occupation":"0x10"}', 422, /occupation must be a whole number/],
    ['{"room":1,"occupation":[4]}', 422, /occupation must be a whole number/],
    ['{"room":1,"occupation":111227}', 422, /111227/],
    ['{"room":1,"in":-1}', 422, /in must be/],
    ['{"room":1,"occupation":1,"partySize":1}', 422, /two kinds/],
    ['{"room":1,"occupation":1,"time":"2025-02-30T10:00:00Z"}', 422, /time must be/],
    ['[{"room":1,"in":1},{"room":"new","in":1},{"room":1,"in":"x"}]', 422, /^event 3: in/],
  ])("%s is %i, and stores nothing", async (body, status, detail) => {
    const hub = newHub();
    const answer = await hub.offer(body);
    expect(answer.headers.get("Content-Type")).toBe("application/problem+json");
    expect([answer.status, answer.body.status, answer.body.detail]).toEqual([
      status,
      status,
      expect.stringMatching(detail),
    ]);
    expect(await hub.get("rooms")).toMatchObject({ seq: 0, rooms: { length: 4 } });
  });
});
