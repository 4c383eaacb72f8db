import { Temporal } from "temporal-polyfill";

// Dates are `YYYY-MM-DD`. A trading day begins at the nightly reset, or else at midnight.

interface Trading {
  timeZone: string;
  resetAt: string | null;
}

export const addDays = (date: string, days: number): string => Temporal.PlainDate.from(date).add({ days }).toString();

export const daysBetween = (first: string, last: string): number => Temporal.PlainDate.from(first).until(last).days;

export function startOfDay(date: string, { timeZone, resetAt }: Trading): number {
  return Temporal.PlainDate.from(date).toZonedDateTime({ timeZone, plainTime: resetAt ?? "00:00" }).epochMilliseconds;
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
