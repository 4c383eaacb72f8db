// What each column of a table is. Our own names and the map come first, and a guess only fills what they leave open.

import { Problem, quote } from "../../protocol/problem.ts";
import { readCount } from "../values/counts.ts";
import { type Field, fieldFor, isCountField, plainName } from "../values/fields.ts";
import { isDate, TIME_NAME } from "../values/times.ts";
import type { FormatOptions } from "./document.ts";

type Fields = (Field | undefined)[];

const WHO = "(?:visitors?|people|persons?|guests?|patrons?|traffic|count)";
const USUAL_NAMES: [Field, RegExp][] = [
  [
    "occupation",
    new RegExp(
      `^(?:current|last|num|no|numberof)?(?:counts?|people|persons|occupants|inside|(?:head|occupancy|${WHO})count)$|^currentoccupancy$`,
    ),
  ],
  ["in", new RegExp(`^${WHO}?(?:ins?|entry|entries|enters?|entered|entrances|admissions|arrivals|inflow)(?:count)?$`)],
  ["out", new RegExp(`^${WHO}?(?:outs?|exits?|exited|departures|outflow)(?:count)?$`)],
  [
    "room",
    /^(?:location|hall|screen|auditorium|space|area|zone|place|site|facility|room|saal|raum|salle|sala)(?:name|id|number|no)?$/,
  ],
];

export const SUM_LABEL = /^(?:(?:grand |sub-? ?)?totals?|sum|summe|gesamt)\s*:?$/i;

export const isTimeField = (field: Field | undefined): boolean => field === "time" || field === "date";

export function usualField(name: string): Field | undefined {
  const plain = plainName(name).replace(/[.#]/g, "");
  return USUAL_NAMES.find(([, pattern]) => pattern.test(plain))?.[0];
}

/** `rows` are the first few below the header. */
export function fieldsOf(names: string[], rows: string[][], { map, defaultRoom, wide }: FormatOptions): Fields {
  const fields = names
    .map((name) => fieldFor(name, map))
    .map((field) => (wide && !isTimeField(field) ? undefined : field));
  const open = (test: (name: string, values: string[]) => boolean): number[] =>
    names.flatMap((name, index) => {
      const values = rows.map((row) => row[index]?.trim() ?? "").filter((value) => value && !SUM_LABEL.test(value));
      return !fields[index] && test(name, values) ? index : [];
    });
  const settle = (field: Field, candidates: number[]): void => {
    for (const index of candidates) fields[index] = field;
  };

  if (!fields.includes("time") && map.time === undefined) findTime(names, fields, open);
  if (wide) {
    settle(
      wide,
      open((name, values) => name !== "" && !SUM_LABEL.test(name) && (values.length === 0 || values.some(isNumber))),
    );
    return fields;
  }
  const rooms = open((name) => usualField(name) === "room");
  if (defaultRoom === null && !fields.includes("room") && map.room === undefined && rooms.length === 1)
    settle("room", rooms);
  if (fields.some(isCountField)) return fields;

  const counts = open((name) => isCountField(usualField(name))).map((index) => ({
    index,
    field: usualField(names[index] ?? "") as Field,
  }));
  const [first, second, third] = counts;
  if (
    first &&
    second &&
    (third || first.field === second.field || counts.some(({ field }) => field === "occupation"))
  ) {
    const flows = (["in", "out"] as const).flatMap((way) => counts.find(({ field }) => field === way) ?? []);
    const proposal = (flows.length > 0 ? flows : [first]).map(({ field, index }) => `${field}:${names[index]}`).join();
    const choices = counts.map(({ index }) => quote(names[index])).join(", ");
    throw new Problem("no_count_column", `More than one column could be the count: ${choices}.`, { field: proposal });
  }
  for (const { index, field } of counts) fields[index] = field;
  return fields;
}

export const isNumber = (value: string): boolean => "count" in readCount(value, true);

function findTime(
  names: string[],
  fields: Fields,
  open: (test: (name: string, values: string[]) => boolean) => number[],
): void {
  const mostly = (values: string[], test: (value: string) => boolean) => values.filter(test).length > values.length / 2;
  const isStamp = (value: string) => /^(?:[345]\d{4}|1\d{9}|1\d{12}|(?:19|20)\d{6})(?:[.,]\d+)?$/.test(value);
  if (!fields.includes("date")) {
    const dated = open((name, values) => mostly(values, isDate) || (TIME_NAME.test(name) && mostly(values, isStamp)));
    // The same moment is often given twice, and UTC has no hour that repeats.
    const inUtc = dated.filter((index) => /utc|gmt/i.test(names[index] ?? ""));
    const [column, rival] =
      inUtc.length === 1
        ? inUtc
        : dated.length > 0
          ? dated
          : open((name) => /^(?:year|month)$/i.test(name)).slice(0, 1);
    if (column === undefined) return;
    if (rival !== undefined) {
      const both = `${quote(names[column])} and ${quote(names[rival])}`;
      throw new Problem("time_unclear", `Both ${both} could be the time.`, { field: names[column] });
    }
    fields[column] = "date";
  }
  const isHour = (name: string, value: string) =>
    /^(?:hours?|hr|stunde|heure|hora)(?: ?of ?day)?$/i.test(name) && /^\d\d?$/.test(value);
  const isClock = (value: string) => /^\d\d?(?::\d\d|\s*[ap]\.?m)/i.test(value);
  const [clock, other] = open((name, values) => mostly(values, (value) => isClock(value) || isHour(name, value)));
  if (clock !== undefined && other === undefined) fields[clock] = "time";
}
