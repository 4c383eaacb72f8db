import { type Options, parse } from "csv-parse/browser/esm/sync";
import { unguardCell } from "../../common/spreadsheet.ts";
import { remark } from "../../protocol/advice.ts";
import type { Remark } from "../../protocol/index.ts";
import { Problem, quote } from "../../protocol/problem.ts";
import { collect, type Field, type FieldMap, fieldFor, isCountField, KINDS } from "../values/fields.ts";
import { type Document, type Item, refuseOverLimit, unreadable } from "./document.ts";

export interface Header {
  /** How many lines stand above the first row of values. */
  lines: number;
  delimiter: string;
  names: string[];
  fields: (Field | undefined)[];
}

const LINES_SEARCHED = 50;
const LONGEST_HEADER = 16 * 1024;

/** Semicolon is first so that a one-column file keeps its decimal commas. */
const DELIMITERS = [";", ",", "\t", "|"];

const SUM_LABEL = /^(?:(?:grand |sub-? ?)?totals?|sum|summe|gesamt)\s*:?$/i;

export function csvOptions(delimiter: string): Options {
  return {
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
    // So that a quote after a space still opens a cell.
    ltrim: true,
    skip_empty_lines: true,
  };
}

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return parse(line, csvOptions(delimiter))[0] ?? [];
  } catch {
    return [];
  }
}

/** The line that names the most fields, a count among them. Titles and Excel's `sep=` line may stand above it. */
export function findHeader(text: string, map: FieldMap): Header | undefined {
  const lines = text.split(/\r\n?|\n/, LINES_SEARCHED);
  const declared = /^"?sep=(.)/i.exec(text)?.[1];
  let best: { header: Header; score: number } | undefined;
  for (const [index, line] of lines.entries()) {
    if (line.length > LONGEST_HEADER) break;
    for (const delimiter of declared ? [declared] : DELIMITERS) {
      const names = cellsOf(line, delimiter).map((name) => name.trim());
      const fields = names.map((name) => fieldFor(name, map));
      const score = fields.filter(Boolean).length;
      if (score > (best?.score ?? 0) && fields.some(isCountField)) {
        best = { header: { lines: index + 1, delimiter, names, fields }, score };
      }
    }
    // A title that reads "Occupancy" names one field; a line that names two is surely the header.
    if (best && best.score > 1) break;
  }
  return best?.header;
}

/** A sheet often ends in a row of totals, whose people are all in the rows above. */
function isSum(cells: string[], fields: Header["fields"]): boolean {
  const hasTime = cells.some((cell, index) => isTimeField(fields[index]) && /\d/.test(cell));
  return !hasTime && SUM_LABEL.test(cells.find(Boolean) ?? "");
}

function isTimeField(field: Field | undefined): boolean {
  return field === "time" || field === "date";
}

/** Null for a row that holds nothing, or that repeats the header where two files were joined. */
export function readRow(written: string[], number: number, { names, fields }: Header): Item | null {
  const cells = written.map((cell) => cell.trim());
  if (cells.every((cell) => cell === "") || names.every((name, index) => name === cells[index])) return null;

  const place = { unit: "row", number } as const;
  if (isSum(cells, fields)) return { place, leftOutAs: "a sum of other rows, since it says so and has no time" };
  try {
    if (cells.slice(names.length).some((cell) => cell !== "")) {
      throw new Problem(
        "invalid",
        `there are more cells than the header's ${names.length}; quote values that hold a separator`,
      );
    }
    return { place, value: collect(cells.map((cell, index) => [fields[index], unguardCell(cell) || undefined])) };
  } catch (error) {
    return { place, problem: Problem.from(error) };
  }
}

export function describeTable(header: Header): Omit<Document, "items"> {
  return {
    format: "table",
    columns: header.names,
    pointGroups: header.delimiter === ";" && header.names.length > 1,
    warnings: mayHaveMissed(header),
  };
}

/** Columns that were not read are worth a warning where the table lacks something that one of them could be. */
function mayHaveMissed({ names, fields }: Header): Remark[] {
  const unread = names.filter((name, index) => name && !fields[index]).slice(0, 5);
  const halves = KINDS.flatMap((kind) => (kind.some((field) => fields.includes(field)) ? kind : []));
  const lacking = (["time", ...halves] as const).find((field) => !fields.includes(field));
  if (!lacking || unread.length === 0) return [];
  const effect = fields.some(isTimeField) ? "" : ", so every row counts as of now";
  const guess = `If it is ${unread.map(quote).join(" or ")},`;
  return [remark("column_unread", `No column is called ${lacking}${effect}. ${guess}`, lacking)];
}

export function readTable(text: string, header: Header): Document {
  // Empty rows are taken out first: the parser is slow on them, and a sheet can have hundreds of thousands.
  const filled = text
    .split(/\r\n?|\n/)
    .flatMap((line, index) => (index >= header.lines && /[^\s,;|]/.test(line) ? { line, index } : []));
  const items: Item[] = [];
  try {
    parse(filled.map(({ line }) => line).join("\n"), {
      ...csvOptions(header.delimiter),
      on_record: (cells, { records, lines }) => {
        // A cell with line breaks in it is still in one row of the sheet.
        const lastLine = (filled[lines - 1]?.index ?? 0) + 1;
        const item = readRow(cells, lastLine - (lines - records), header);
        if (item) items.push(item);
        refuseOverLimit(Math.max(items.length, records - items.length));
        return cells;
      },
    });
  } catch (error) {
    throw error instanceof Problem ? error : unreadable("CSV", error);
  }
  return { ...describeTable(header), items };
}
