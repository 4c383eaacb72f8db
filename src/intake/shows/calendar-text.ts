// Mends slips in a calendar's text that ical.js would pass over without a word, losing entries or offsets.

import { rfc3339 } from "../../common/time.ts";

const [CR, LF, SPACE, TAB] = [0x0d, 0x0a, 0x20, 0x09];
const HOLDS_TIMES = /^(?:DTSTART|DTEND|EXDATE|RDATE|RECURRENCE-ID)[;:]/i;
const TIME = /(?<=[:,/])(\d{4})-?(\d\d)-?(\d\d)(?:T(\d\d):?(\d\d):?(\d\d)?(?:\.\d+)?(Z|[+-]\d\d:?\d\d)?)?(?=$|[,/])/g;

/** Before decoding, since a line may be folded in the middle of a character. */
export function unfolded(written: Uint8Array): Uint8Array {
  const isBreak = (byte: number | undefined) => byte === LF || byte === CR;
  const bytes = written.filter((byte, at) => !(byte === CR && isBreak(written[at + 1])));
  const isFoldAt = (at: number) => isBreak(bytes[at]) && (bytes[at + 1] === SPACE || bytes[at + 1] === TAB);
  return bytes.filter((_, at) => !(isFoldAt(at) || isFoldAt(at - 1)));
}

export function tidied(text: string): string {
  return text
    .replace(/\r+\n?/g, "\n")
    .replace(/\n[ \t]/g, "")
    .split("\n")
    .map((line) => line.trimEnd())
    .map((line) => (HOLDS_TIMES.test(line) ? line.replace(/,$/, "").replace(TIME, standardTime) : line))
    .join("\n");
}

/** The standard's times have no dashes, and no offset but Z. */
function standardTime(written: string, ...parts: (string | undefined)[]): string {
  const [year, month, day, hour, minute, second = "00", offset = ""] = parts;
  if (hour === undefined) return `${year}${month}${day}`;
  if (offset.length <= 1) return `${year}${month}${day}T${hour}${minute}${second}${offset}`;
  const time = Date.parse(`${year}-${month}-${day}T${hour}:${minute}:${second}${offset}`);
  return Number.isNaN(time) ? written : rfc3339(time).replace(/[-:]|\.\d+/g, "");
}
