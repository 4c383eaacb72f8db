import { describe, expect, test } from "vitest";
import { kindsOf } from "../support/api.ts";
import { newHub, setClock } from "../support/in-workerd.ts";

const START = Date.parse("2031-03-04T18:00Z");

/** The room holds 20 after the first reading. A reading is `in/out`, with `@minutes` where it is stamped otherwise. */
async function play(readings, minutesApart) {
  setClock(START);
  const hub = newHub();
  for (const [index, reading] of readings.split(" ").entries()) {
    const [totalIn, totalOut, stamp] = reading.split(/[/@]/).map((part) => (part === "" ? undefined : Number(part)));
    setClock(START + index * (minutesApart * 60_000 || 1));
    await hub.post({
      room: 1,
      source: "door",
      totalIn,
      totalOut,
      time: stamp === undefined ? Date.now() : START + stamp * 60_000,
    });
    if (index === 0) await hub.post({ room: 1, occupation: 20 });
  }
  const room = await hub.room(1);
  return [room.occupation, ...kindsOf(room)];
}

describe.each([0, 1, 10])("readings %i minutes apart", (minutes) => {
  test.each([
    ["a dip", "5000/4700 4999/4700", 20],
    ["a dip and the climb back", "5000/4700 4999/4700 5002/4700", 22],
    ["a dip on a young counter", "40/10 39/10 41/10", 21],
    ["a dip across a wrap", "65535/65000 1/65000 65535/65000 3/65000", 24],
    ["a blink", "5000/4700 0/0 5002/4701", 21],
    ["a long blink", "5000/4700 0/0 0/0 0/0 5002/4701", 21],
    ["two blinks", "5000/4700 0/0 5002/4701 0/0 5004/4701", 23],
    ["a blink in one direction", "5000/4700 5001/0 5005/0 5006/4702", 24],
    ["a blink in reports of one direction each", "5000/ /4700 0/ /4701 5002/", 21],
    ["a 16-bit wrap of exits", "540/65530 543/1", 16],
    ["a 16-bit wrap of entries", "65530/65000 4/65003", 27],
    ["a 16-bit wrap of both", "65530/65533 4/1", 26],
    ["a busy wrap of both", "65500/65530 4/3", 51],
    ["a blink across a wrap", "51852/65532 0/0 51870/2", 32],
    ["a 32-bit wrap", "4294967290/77 4/80", 27],
    ["a restart", "500/480 2/0", 22],
    ["a replay from before a restart", "5000/4800 2/0 4990/4795@-1 5/0", 25],
    ["a replay from before a wrap", "65530/65000 4/65003 65520/64990@-1 5/65003", 28],
    ["an unstamped reading from before a restart", "5000/4800 2/0 5001/4800 4/0", 25],
    ["a clock that steps back", "100/90 130/90@-60", 50],
    ["a replay", "100/90 80/70@-3 90/80@-2", 20],
  ])("%s: %s leaves %i, with no doubt", async (_name, readings, count) => {
    expect(await play(readings, minutes)).toEqual([count]);
  });
});

test.each([
  ["a fall that nothing explains", "5000/4700 3000/2000 3002/2000", 22],
  ["a wrap that could be a restart", "65320/65400 4/3", 21],
  ["a dip that could be a restart", "60/20 40/18", 20],
])("%s is counted the smallest way, and doubted", async (_name, readings, count) => {
  expect(await play(readings, 1)).toEqual([count, "counter"]);
});
