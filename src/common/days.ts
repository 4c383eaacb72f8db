import { Temporal } from "temporal-polyfill";
import { DAY, rfc3339 } from "./time.ts";

// Dates are `YYYY-MM-DD`. A trading day begins at the nightly reset, or else at midnight.

interface Trading {
  timeZone: string;
  resetAt: string | null;
}

export const addDays = (date: string, days: number): string => rfc3339(Date.parse(date) + days * DAY).slice(0, 10);

export const daysBetween = (first: string, last: string): number => (Date.parse(last) - Date.parse(first)) / DAY;

export function startOfDay(date: string, { timeZone, resetAt }: Trading): number {
  return Temporal.PlainDate.from(date).toZonedDateTime({ timeZone, plainTime: resetAt ?? "00:00" }).epochMilliseconds;
}

/** Zone look-ups are slow, so only weeks that are not 168 hours long have each of their days looked up. */
export function startsOfDays(first: string, days: number, trading: Trading): number[] {
  const startOf = (index: number) => startOfDay(addDays(first, index), trading);
  const starts: number[] = [];
  for (let week = startOf(0); starts.length < days; ) {
    const [index, next] = [starts.length, startOf(starts.length + 7)];
    const isPlain = next - week === 7 * DAY && startOf(index + 1) - week === DAY;
    for (let day = 0; day < 7; day++) starts.push(isPlain ? week + day * DAY : startOf(index + day));
    week = next;
  }
  return starts.slice(0, days);
}

/** How far a zone's clocks are ahead of UTC at each time in a period. */
export function offsetsIn(timeZone: string, from: number, to: number): (time: number) => number {
  const spans: { since: number; offset: number }[] = [];
  let at: Temporal.ZonedDateTime | null = Temporal.Instant.fromEpochMilliseconds(from).toZonedDateTimeISO(timeZone);
  const offsetAt = (time: number) =>
    Temporal.Instant.fromEpochMilliseconds(time).toZonedDateTimeISO(timeZone).offsetNanoseconds;
  // The search for the next change of the clocks is slow where there is none.
  for (
    ;
    at && at.epochMilliseconds < to;
    at = at.offsetNanoseconds === offsetAt(to) ? null : at.getTimeZoneTransition("next")
  ) {
    spans.unshift({ since: spans.length === 0 ? -Infinity : at.epochMilliseconds, offset: at.offsetNanoseconds / 1e6 });
  }
  return (time) => spans.find(({ since }) => since <= time)?.offset ?? 0;
}

export function dayAt(time: number, trading: Trading): string {
  const date = Temporal.Instant.fromEpochMilliseconds(Math.round(time))
    .toZonedDateTimeISO(trading.timeZone)
    .toPlainDate()
    .toString();
  return time < startOfDay(date, trading) ? addDays(date, -1) : date;
}

export function isDay(text: string): boolean {
  return /^(?:19|2[01])\d\d-\d\d-\d\d$/.test(text) && new Date(Date.parse(text) || 0).toISOString().startsWith(text);
}
