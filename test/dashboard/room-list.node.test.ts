import { expect, test } from "vitest";
import { readRoomList } from "../../src/dashboard/guide/room-list.ts";

test.each([
  ["Screen 1, 120", "Screen 1", 120],
  ["Screen 2", "Screen 2", null],
  ["Foyer, ", "Foyer", null],
  ["Bar, upstairs; 80 seats", "Bar, upstairs", 80],
  ["Arena, 1,200", "Arena", 1200],
  ['\ufeffRoom\tCapacity\r\n"Saal 1"\t1.200\t3D\r\n\t\r\n', "Saal 1", 1200],
])("%j is a room", (text, name, capacity) => expect(readRoomList(text)).toEqual([{ name, capacity }]));

test.each([
  ["A, 10\nB, 12.5", "Line 2: “12.5” is not a capacity"],
  ["A, 0", "is not a capacity"],
  ["A\na", "Line 2: “a” is listed twice"],
  [", 10", "needs a name"],
  ["\n", "List from 1"],
])("%j is refused", (text, message) => expect(() => readRoomList(text)).toThrow(message));
