import type { Remark } from "../../protocol/index.ts";
import { LIMITS } from "../../protocol/limits.ts";
import { Problem } from "../../protocol/problem.ts";
import type { Field, FieldMap } from "../values/fields.ts";
import type { Place } from "../values/place.ts";

/** What is needed to make values of bytes. */
export interface FormatOptions {
  map: FieldMap;
  defaultRoom: string | null;
  wide?: "occupation" | "in";
  encoding?: string;
  sheet?: string;
}

/** A parsed body: the values in it, in order, before anyone asks what they mean. */
export interface Document {
  format: "json" | "jsonl" | "cbor" | "xml" | "form" | "table";
  items: Item[];
  /** The body as one value, in the formats where it is one. */
  whole?: unknown;
  /** The names in a table's header. */
  columns?: string[];
  /** What each of those is read as. */
  fields?: (Field | undefined)[];
  timeColumn?: string;
  /** Whether `1.234` is a thousand and more here. */
  pointGroups?: boolean;
  warnings?: Remark[];
}

export type Item = { place: Place } & ({ value: unknown } | { problem: Problem } | { leftOutAs: string });

export function withWarning<T extends Pick<Document, "warnings">>(document: T, warning: Remark | undefined): T {
  return warning ? { ...document, warnings: [warning, ...(document.warnings ?? [])] } : document;
}

export function refuseOverLimit(events: number): void {
  if (events > LIMITS.eventsPerRequest) {
    throw new Problem("too_large", `A request may hold ${LIMITS.eventsPerRequest} events. Send the rest in another.`);
  }
}

export function refuseDeepNesting(value: unknown, depth = 1): void {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return;
  if (depth > LIMITS.nesting)
    throw new Problem("unreadable", `The body is nested more than ${LIMITS.nesting} levels deep.`);
  for (const inner of Object.values(value)) refuseDeepNesting(inner, depth + 1);
}

/** One value, or a list of them, or a page of a hub's own log. */
export function documentOf(format: Document["format"], value: unknown): Document {
  refuseDeepNesting(value);
  const page = typeof value === "object" && value !== null && "events" in value ? value.events : undefined;
  const values: unknown[] = Array.isArray(value) ? value : Array.isArray(page) ? page : [value];
  return {
    format,
    whole: value,
    items: values.map((value, index) => ({ value, place: { unit: "event", number: index + 1 } })),
  };
}

export function unreadable(format: string, error: unknown): Problem {
  const cause = error instanceof Error ? error.message.slice(0, 200) : "unknown cause";
  return new Problem("unreadable", `The body is not valid ${format}: ${cause}`);
}
