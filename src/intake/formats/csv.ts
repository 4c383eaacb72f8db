// Delimited text as rows of cells, before anyone asks what the columns are.

import { parse } from "csv-parse/browser/esm/sync";

const LINES_SEARCHED = 50;
const LONGEST_HEADER = 16 * 1024;

/** Semicolon is first so that a one-column file keeps its decimal commas. */
const DELIMITERS = [";", ",", "\t", "|"];

export const linesOf = (text: string, most?: number): string[] => text.split(/\r\n?|\n/, most);

/** Calls back with each row and its number. `above` is how many rows of the sheet come before these lines. Returns how many they make. */
export function eachRow(
  lines: string[],
  delimiter: string,
  above: number,
  onRow: (cells: string[], number: number) => void,
): number {
  // Empty rows are taken out first: the parser is slow on them, and a sheet can have hundreds of thousands.
  const filled = lines.flatMap((line, index) => (/[^\s,;|]/.test(line) ? { line, index } : []));
  let breaksInCells = 0;
  parse(filled.map(({ line }) => line).join("\n"), {
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    // So that a quote after a space still opens a cell.
    ltrim: true,
    skip_empty_lines: true,
    on_record(cells, { records, lines }) {
      // A cell with line breaks in it is still in one row of the sheet.
      breaksInCells = lines - records;
      onRow(cells, above + (filled[lines - 1]?.index ?? 0) + 1 - breaksInCells);
      return cells;
    },
  });
  return lines.length - breaksInCells;
}

export function cellsOf(line: string, delimiter: string): string[] {
  let cells: string[] = [];
  try {
    eachRow([line], delimiter, 0, (row) => {
      cells = row.map((cell) => cell.trim());
    });
  } catch {
    // A line that cannot be read is no header.
  }
  return cells;
}

export interface HeaderLine {
  /** How many lines stand above the first row of values. */
  lines: number;
  delimiter: string;
  names: string[];
  /** The first few rows of values. */
  rows: string[][];
}

/** The line with the best score. Titles and Excel's `sep=` line may stand above it. */
export function findHeaderLine(
  text: string,
  scoreOf: (names: string[], below: () => string[][]) => number,
): HeaderLine | undefined {
  const lines = linesOf(text, 2 * LINES_SEARCHED);
  const declared = /^"?sep=(.)/i.exec(text)?.[1];
  const rowsBelow = (index: number, delimiter: string) =>
    lines
      .slice(index + 1)
      .filter((line) => /[^\s,;|]/.test(line) && line.length <= LONGEST_HEADER)
      .slice(0, 20)
      .map((line) => cellsOf(line, delimiter));
  let best: { index: number; delimiter: string; names: string[]; score: number } | undefined;
  for (const [index, line] of lines.slice(0, LINES_SEARCHED).entries()) {
    if (line.length > LONGEST_HEADER) break;
    for (const delimiter of declared ? [declared] : DELIMITERS) {
      const names = cellsOf(line, delimiter);
      const score = scoreOf(names, () => rowsBelow(index, delimiter));
      if (score > (best?.score ?? 0)) best = { index, delimiter, names, score };
    }
    // A title that reads "Occupancy" names one field; a line that names two is surely the header.
    if (best && best.score >= 2) break;
  }
  return (
    best && {
      lines: best.index + 1,
      delimiter: best.delimiter,
      names: best.names,
      rows: rowsBelow(best.index, best.delimiter),
    }
  );
}
