import { DAY } from "../common/time.ts";

/** How far an event may lag its room's newest one, and the least time that ids are remembered. */
export const LATE_WINDOW = 7 * DAY;

const FIRST_SET_CLOCK = Date.UTC(2001, 0, 1);

/** A device that has never been told the time starts from 1970 or 2000. */
export function isUnsetClock(time: number): boolean {
  return time < FIRST_SET_CLOCK;
}

/** When an event counts, with the reason if its own time could not be believed. */
export function eventTime(reported: number | null, now: number): { time: number; doubt?: string } {
  if (reported === null) return { time: now };
  if (reported > now) return { time: now, doubt: "is in the future" };
  if (isUnsetClock(reported)) return { time: now, doubt: "comes from an unset clock" };
  return { time: reported };
}
