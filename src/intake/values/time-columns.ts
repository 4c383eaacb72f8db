import type { Draft } from "./fields.ts";

/** A time may be spread over a date column and a time column. */
export function timeOf({ date, time }: Draft): unknown {
  // A workbook writes a date with its midnight.
  const day = typeof date === "string" ? date.trim().replace(/[ T]0?0:00(?::00(?:\.0+)?)?$/, "") : "";
  const clock = typeof time === "string" || typeof time === "number" ? String(time).normalize("NFKC").trim() : "";
  if (day && !day.includes(":") && /^\d\d?(?:$|:\d\d|\s*[ap]\.?m)/i.test(clock))
    return `${day} ${/^\d+$/.test(clock) ? `${clock}:00` : clock}`;
  if (day.includes(":") && /^\d\d?(?:$|:)/.test(clock)) return day;
  return unlessBlank(time) ?? unlessBlank(date);
}

export function unlessBlank(value: unknown): unknown {
  return value === null || (typeof value === "string" && value.trim() === "") ? undefined : value;
}
