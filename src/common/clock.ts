import { HOUR } from "./time.ts";

type Parts = "clock" | "day" | "both";

// Making a formatter takes a hundred times as long as using one.
const formatters = new Map<string, Intl.DateTimeFormat>();

/** A time as the venue's clocks show it. */
export function formatTime(time: number, timeZone: string, parts: Parts): string {
  const formatter =
    formatters.get(parts + timeZone) ??
    new Intl.DateTimeFormat("en-GB", {
      timeZone,
      ...(parts !== "day" && { hour: "2-digit", minute: "2-digit" }),
      ...(parts !== "clock" && { weekday: "short", day: "numeric", month: "short" }),
    });
  formatters.set(parts + timeZone, formatter);
  return formatter.format(time);
}

export const NEAR = 18 * HOUR;

/** With its day, unless that goes without saying. */
export function formatNear(time: number, timeZone: string, now: number): string {
  return formatTime(time, timeZone, Math.abs(now - time) < NEAR ? "clock" : "both");
}
