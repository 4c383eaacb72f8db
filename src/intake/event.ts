import * as v from "valibot";
import { LIMITS } from "../limits.ts";
import { Problem, quote } from "../problem.ts";
import type { CountFields } from "../protocol.ts";
import { Label, parse, RoomId, wholeNumber } from "../schema.ts";
import { readCount } from "./counts.ts";
import { COUNT_FIELDS, type Draft, KINDS } from "./fields.ts";
import type { TimeReader } from "./times.ts";

/** Where in the body something stands, for messages: `row 7`, `line 2`, `event 3`. */
export interface Place {
  unit: "row" | "line" | "event";
  number: number;
}

/** A valid event, as its sender meant it. */
export interface IncomingEvent {
  place: Place;
  room: string | null;
  count: CountFields;
  time: number | null;
  id: string | null;
  source: string | null;
  /** Set on a row of a hub's own log, whose count already says what happened to its room. */
  exported: { seq: number; arrived: string; drift: number } | null;
}

const count = (least: number, most: number, description: string) =>
  v.optional(v.pipe(wholeNumber(least, most), v.description(description)));

export const EventSchema = v.object({
  room: v.optional(RoomId),
  occupation: count(-LIMITS.people, LIMITS.people, "A head count: this many are inside."),
  partySize: count(-LIMITS.people, LIMITS.people, "A group came in (+) or left (-)."),
  in: count(0, LIMITS.people, "People who came in during a period."),
  out: count(0, LIMITS.people, "People who left during a period."),
  totalIn: count(0, Number.MAX_SAFE_INTEGER, "A counter's running total of entries. Needs a source."),
  totalOut: count(0, Number.MAX_SAFE_INTEGER, "A counter's running total of exits. Needs a source."),
  time: v.optional(v.union([v.string(), v.number()], "must be text or a number")),
  id: v.optional(Label),
  source: v.optional(Label),
});

const ExportedSchema = v.object({
  seq: wholeNumber(0, Number.MAX_SAFE_INTEGER),
  arrived: v.fallback(v.string(), ""),
  drift: v.optional(wholeNumber(0, Number.MAX_SAFE_INTEGER), 0),
});

export interface EventContext {
  times: TimeReader;
  defaultRoom: string | null;
  pointGroups: boolean;
}

/** A time may be spread over a date column and a time column. */
export function timeOf({ date, time }: Draft): unknown {
  const isClockOnly = typeof time === "string" && /^\s*\d\d?(:\d\d|\s*[ap]\.?m)/i.test(time);
  if (typeof date === "string" && isClockOnly) return `${date.trim()} ${time.trim()}`;
  return unlessBlank(time) ?? unlessBlank(date);
}

export function toEvent(draft: Draft, place: Place, context: EventContext): IncomingEvent {
  const numbers = withNumbers(draft, context.pointGroups);
  const { room, time, id, source, ...counts } = parse(
    EventSchema,
    { ...numbers, time: timeOf(draft), id: unlessBlank(draft.id), source: unlessBlank(draft.source) },
    "the event",
  );
  const isExported = draft.seq !== undefined && draft.arrived !== undefined && room !== undefined;
  const event: IncomingEvent = {
    place,
    room: room ?? context.defaultRoom,
    count: oneKind(counts),
    time: time === undefined ? null : context.times.read(time),
    id: id ?? null,
    source: source ?? null,
    exported: isExported ? parse(ExportedSchema, numbers, "the event") : null,
  };
  if (event.source === null) {
    if (event.room === null) throw new Problem(422, "room is missing; give it in the event or as ?room=");
    if ("totalIn" in event.count || "totalOut" in event.count) {
      throw new Problem(422, "source is missing; running totals need the name of the counter they come from");
    }
  }
  return event;
}

function unlessBlank(value: unknown): unknown {
  return value === null || (typeof value === "string" && value.trim() === "") ? undefined : value;
}

function withNumbers(draft: Draft, pointGroups: boolean): Draft {
  const result = { ...draft };
  for (const field of draft.arrived === undefined ? COUNT_FIELDS : ([...COUNT_FIELDS, "seq", "drift"] as const)) {
    const value = draft[field];
    if (typeof value !== "string") continue;
    const reading = readCount(value, pointGroups);
    if ("refusal" in reading) throw new Problem(422, `${field} ${reading.refusal} (got ${quote(value)})`);
    result[field] = reading.count;
  }
  return result;
}

function oneKind(counts: Partial<Record<(typeof COUNT_FIELDS)[number], number>>): CountFields {
  const given = KINDS.map((fields) => fields.filter((field) => counts[field] !== undefined));
  const [heads = [], parties = [], flows = [], totals = []] = given;
  // Totals beside flows describe the same people, and survive lost and repeated requests.
  const [kind, other] = [heads, parties, totals.length > 0 ? totals : flows].filter((fields) => fields.length > 0);
  if (!kind)
    throw new Problem(422, "there is no count; give occupation, partySize, in and out, or totalIn and totalOut");
  if (other) {
    throw new Problem(422, `${kind[0]} and ${other[0]} are two kinds of count; send one, or choose with ?map=`);
  }
  return Object.fromEntries(kind.map((field) => [field, counts[field]]));
}
