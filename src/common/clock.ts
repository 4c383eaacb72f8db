import { DAY, HOUR } from "./time.ts";

type Parts = "clock" | "day" | "both" | "dated";

// Making a formatter takes a hundred times as long as using one.
const formatters = new Map<string, Intl.DateTimeFormat>();

/** A time as the venue's clocks show it. */
export function formatTime(time: number, timeZone: string, parts: Parts): string {
  const formatter =
    formatters.get(parts + timeZone) ??
    new Intl.DateTimeFormat("en-GB", {
      timeZone,
      ...(parts === "dated" && { year: "numeric" }),
      ...(parts !== "day" && { hour: "2-digit", minute: "2-digit" }),
      ...(parts !== "clock" && { weekday: "short", day: "numeric", month: "short" }),
    });
  formatters.set(parts + timeZone, formatter);
  return formatter.format(time);
}

export function formatDated(time: number, timeZone: string): string {
  // Not every runtime takes an offset for a zone.
  const [, hours, minutes] = /^([+-]\d\d):(\d\d)$/.exec(timeZone) ?? [];
  if (!hours) return formatTime(time, timeZone, "dated");
  return formatTime(time + (Number(hours) + Number(`${hours[0]}${minutes}`) / 60) * HOUR, "UTC", "dated");
}

export const NEAR = 18 * HOUR;

/** With its day and its year, unless they go without saying. */
export function formatNear(time: number, timeZone: string, now: number): string {
  const distance = Math.abs(now - time);
  return formatTime(time, timeZone, distance < NEAR ? "clock" : distance < 300 * DAY ? "both" : "dated");
}

/** As `2031-03-04T19:05`, the form that date and time fields take. */
export function wallClock(time: number, timeZone: string): string {
  return new Date(time).toLocaleString("sv", { timeZone }).replace(" ", "T").slice(0, 16);
}
