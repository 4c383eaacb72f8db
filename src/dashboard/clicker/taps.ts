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
}

let lastMadeAt = 0;

export function newTap(room: string, count: TapCount): Tap {
  // Two milliseconds apart at least, which keeps taps in order and leaves a place beside each for its undoing.
  const now = Date.now();
  lastMadeAt = Math.abs(now - lastMadeAt) < 1000 ? Math.max(now, lastMadeAt + 2) : now;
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

/**
 * The tap that cancels one already sent, at the same moment, so that it is right whatever has been counted since.
 * People are added before they are taken away, or the floor at zero would swallow some.
 */
export function undoing(tap: Tap & { time: number }, countBefore: number): Tap {
  const partySize = "partySize" in tap.count ? -tap.count.partySize : countBefore - tap.count.occupation;
  const shift = "partySize" in tap.count && partySize > 0 ? -1 : 1;
  return { ...tap, id: newId(), count: { partySize }, madeAt: tap.madeAt + shift, time: tap.time + shift };
}

export function countAfter(count: number | null, taps: Tap[]): number | null {
  return taps.reduce(
    (inside, { count }) => ("occupation" in count ? count.occupation : Math.max(0, (inside ?? 0) + count.partySize)),
    count,
  );
}
