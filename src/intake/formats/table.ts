import { unguardCell } from "../../common/spreadsheet.ts";
import { remark } from "../../protocol/advice.ts";
import type { Remark } from "../../protocol/index.ts";
import { Problem, quote } from "../../protocol/problem.ts";
import { collect, type Field, fieldFor, isCountField, KINDS } from "../values/fields.ts";
import { isDate, TIME_NAME } from "../values/times.ts";
import { fieldsOf, isNumber, isTimeField, SUM_LABEL, usualField } from "./columns.ts";
import { eachRow, findHeaderLine, type HeaderLine, linesOf } from "./csv.ts";
import { type Document, type FormatOptions, type Item, refuseOverLimit, unreadable } from "./document.ts";

export interface Header extends HeaderLine {
  fields: (Field | undefined)[];
  /** Each count column is named after its room. */
  isWide: boolean;
}

/** The line that names the most fields, a count among them: by our own names if any does, or else by usual ones. */
export function findHeader(text: string, options: FormatOptions): Header | undefined {
  const own = (name: string) => fieldFor(name, options.map);
  const by = (fieldOf: typeof own) =>
    findHeaderLine(text, (names) => {
      const known = names.filter((name) => fieldOf(name) ?? usualField(name) ?? TIME_NAME.test(name)).length;
      // Of two lines that name one field each, a title has nothing else in it.
      return names.map(fieldOf).some(isCountField)
        ? known + Math.min(0.5, (names.filter(Boolean).length - 1) / 100)
        : 0;
    });
  const isAboveValues = (names: string[], below: () => string[][]) =>
    names.filter(Boolean).length > 1 &&
    !names.some(isDate) &&
    below()[0]?.some((cell) => isDate(cell) || isNumber(cell))
      ? 2 + below().filter((row) => row.length === names.length).length
      : 0;
  const [ours, usual] = options.wide
    ? [findHeaderLine(text, isAboveValues)]
    : [by(own), by((name) => own(name) ?? usualField(name))];
  const line = ours && (ours.names.filter(Boolean).length > 1 || !usual) ? ours : usual;
  return line && { ...line, fields: fieldsOf(line.names, line.rows, options), isWide: options.wide !== undefined };
}

/** For a table that names no count: the columns that hold numbers. */
export function noCountIn(text: string): Problem {
  const line = findHeaderLine(text, (names, below) =>
    names.length > 1 && below()[0]?.length === names.length ? 2 : 0,
  );
  const numeric =
    line?.names.filter((name, index) => name && !TIME_NAME.test(name) && isNumber(line.rows[0]?.[index] ?? "")) ?? [];
  const reason =
    "The body is not JSON, form fields, XML or CBOR, nor a table with a header that names a count (occupation, " +
    "partySize, in, out, totalIn or totalOut).";
  if (numeric.length === 0) return new Problem("no_count_column", reason);
  const guess = `No column is known to be a count. It could be ${numeric.slice(0, 5).map(quote).join(" or ")}.`;
  return new Problem("no_count_column", guess, { field: `occupation:${numeric[0]}` });
}

/** A sheet often ends in a row of totals, whose people are all in the rows above. */
function isSum(cells: string[], fields: Header["fields"]): boolean {
  const hasTime = cells.some((cell, index) => isTimeField(fields[index]) && /\d/.test(cell));
  return !hasTime && SUM_LABEL.test(cells.find(Boolean) ?? "");
}

/** Nothing for a row that holds nothing, or that repeats the header where two files were joined. */
function readRow(written: string[], number: number, { names, fields, isWide }: Header): Item[] {
  const cells = written.map((cell) => cell.trim());
  if (cells.every((cell) => cell === "") || names.every((name, index) => name === cells[index])) return [];

  const place = { unit: "row", number } as const;
  if (isSum(cells, fields)) return [{ place, leftOutAs: "a sum of other rows, since it says so and has no time" }];
  try {
    if (cells.slice(names.length).some((cell) => cell !== "")) {
      throw new Problem(
        "invalid",
        `there are more cells than the header's ${names.length}; quote values that hold a separator`,
      );
    }
    const values = cells.map((cell, index) => [fields[index], unguardCell(cell) || undefined] as const);
    if (!isWide) return [{ place, value: collect(values) }];
    const when = values.filter(([field]) => isTimeField(field));
    return values.flatMap((count, index) =>
      isCountField(count[0]) && count[1] ? { place, value: collect([...when, count, ["room", names[index]]]) } : [],
    );
  } catch (error) {
    return [{ place, problem: Problem.from(error) }];
  }
}

export function describeTable(header: Header): Omit<Document, "items"> {
  return {
    format: "table",
    columns: header.names,
    fields: header.fields,
    timeColumn: header.names.filter((_name, index) => isTimeField(header.fields[index])).join(" ") || undefined,
    pointGroups: header.delimiter === ";" && header.names.length > 1,
    warnings: mayHaveMissed(header),
  };
}

/** Columns that were not read are worth a warning where the table lacks something that one of them could be. */
function mayHaveMissed({ names, fields, rows, isWide }: Header): Remark[] {
  const unread = names.filter((name, index) => name && !fields[index]).slice(0, 5);
  const halves = KINDS.flatMap((kind) => (kind.some((field) => fields.includes(field)) ? kind : []));
  const hasClock = fields.includes("time") || rows.some((row) => row[fields.indexOf("date")]?.includes(":"));
  const lacking = hasClock ? halves.find((field) => !isWide && !fields.includes(field)) : "time";
  if (!lacking || unread.length === 0) return [];
  const effect = fields.some(isTimeField) ? "" : ", so every row counts as of now";
  const guess = `If it is ${unread.map(quote).join(" or ")},`;
  return [remark("column_unread", `No column is called ${lacking}${effect}. ${guess}`, lacking)];
}

/** The items in some lines, and how many rows of the sheet those were. */
export function readRows(lines: string[], above: number, header: Header): { items: Item[]; rows: number } {
  const items: Item[] = [];
  let records = 0;
  const rows = eachRow(lines, header.delimiter, above, (cells, number) => {
    items.push(...readRow(cells, number, header));
    refuseOverLimit(Math.max(items.length, ++records - items.length));
  });
  return { items, rows };
}

export function readTable(text: string, header: Header): Document {
  try {
    return { ...describeTable(header), items: readRows(linesOf(text).slice(header.lines), header.lines, header).items };
  } catch (error) {
    throw error instanceof Problem ? error : unreadable("CSV", error);
  }
}
