import { Temporal } from "temporal-polyfill";
import { DAY, SECOND } from "../../common/time.ts";

/** Whole days on the venue's calendar, as `YYYY-MM-DD`, both included. */
export interface Days {
  first: string;
  last: string;
}

export interface Period {
  from: number;
  to: number;
  step: number;
}

/** How many days back each starts and ends. */
export const PRESETS = {
  today: { label: "Today", back: [0, 0] },
  yesterday: { label: "Yesterday", back: [1, 1] },
  week: { label: "Week", back: [6, 0] },
} as const;

export type Preset = keyof typeof PRESETS;

const FINEST_STEP = 300;
/** The hub has quarter hours ready, and would have to read its log for anything between. */
const ROLLED_STEP = 900;
const MOST_POINTS = 700;

export function daysOf(preset: Preset, now: number, timeZone: string): Days {
  const today = Temporal.Instant.fromEpochMilliseconds(Math.round(now)).toZonedDateTimeISO(timeZone).toPlainDate();
  const [first = "", last = ""] = PRESETS[preset].back.map((days) => today.subtract({ days }).toString());
  return { first, last };
}

/** From midnight to midnight in the venue, which is not always 24 hours a day. Null unless the days are in order. */
export function periodOf({ first, last }: Days, timeZone: string): Period | null {
  try {
    const from = Temporal.PlainDate.from(first).toZonedDateTime(timeZone).epochMilliseconds;
    const to = Temporal.PlainDate.from(last).add({ days: 1 }).toZonedDateTime(timeZone).epochMilliseconds;
    const step =
      to - from <= 2 * DAY ? FINEST_STEP : Math.ceil((to - from) / SECOND / MOST_POINTS / ROLLED_STEP) * ROLLED_STEP;
    return from < to ? { from, to, step } : null;
  } catch {
    return null;
  }
}
