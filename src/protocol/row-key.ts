import { roomKey } from "./room-key.ts";
import type { CountFields } from "./shapes/index.ts";

/** What a row of a file shares with the event that it became. `where` is its room, or else its source. */
export function rowKey(where: string, time: number, count: CountFields): string {
  const all: Record<string, number | undefined> = count;
  const { occupation, partySize = 0, totalIn, totalOut } = all;
  const crossings = [totalIn ?? all.in ?? Math.max(0, partySize), totalOut ?? all.out ?? Math.max(0, -partySize)];
  return `${time} ${occupation ?? crossings} ${roomKey(where)}`;
}
