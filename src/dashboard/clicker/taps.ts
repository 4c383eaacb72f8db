import { newId } from "../../client/index.ts";
import { type ClockReading, lastClockReading } from "../app/hub-clock.ts";

export type TapCount = { partySize: number } | { occupation: number };

export interface Tap {
  id: string;
  room: string;
  count: TapCount;
  /** By this device's clock, which may be wrong. */
  madeAt: number;
  /** The last that was known of the hub's clock when the tap was made. */
  clock: ClockReading;
  /** By the hub's clock. Fixed before the first try, since a retry with another time would be another event. */
  time?: number;
  /** Set on an Undo: the id of the tap that it voids. Its count is then only for showing until that is done. */
  voids?: string;
}

let lastMadeAt = 0;

export function newTap(room: string, count: TapCount): Tap {
  // A millisecond apart at least, which keeps taps in order.
  const now = Date.now();
  lastMadeAt = Math.abs(now - lastMadeAt) < 1000 ? Math.max(now, lastMadeAt + 1) : now;
  return { id: newId(), room, count, madeAt: lastMadeAt, clock: lastClockReading() };
}

/**
 * The device's clock may have been changed before the tap or after it. The reading from before is believed
 * if it puts the tap between then and now; otherwise the change came first, and today's reading applies.
 */
export function hubTimeOf({ madeAt, clock }: Tap, { offset }: ClockReading): number {
  const now = Date.now() + offset;
  const byEarlierReading = madeAt + clock.offset;
  if (byEarlierReading >= clock.time && byEarlierReading <= now) return byEarlierReading;
  return Math.max(clock.time, Math.min(now, madeAt + offset));
}

export function undoing({ id, room, count }: Tap, countBefore: number): Tap {
  const after = countAfter(countBefore, [{ count }]) ?? 0;
  return { ...newTap(room, { partySize: countBefore - after }), voids: id };
}

export function countAfter(count: number | null, taps: Pick<Tap, "count">[]): number | null {
  return taps.reduce(
    (inside, { count }) => ("occupation" in count ? count.occupation : Math.max(0, (inside ?? 0) + count.partySize)),
    count,
  );
}
