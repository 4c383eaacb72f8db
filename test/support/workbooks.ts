import { strToU8, zipSync } from "fflate";

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** An .xlsx of named sheets, each a list of rows. `{ date: 45000.5 }` is a number with a date's format. */
export function workbook(sheets, { book = "", after = "", files = {} } = {}) {
  const strings = [];
  const cell = (value, reference) => {
    if (value === null) return "";
    if (typeof value === "string") return `<c r="${reference}" t="s"><v>${strings.push(value) - 1}</v></c>`;
    return value.date === undefined
      ? `<c r="${reference}"><v>${value}</v></c>`
      : `<c r="${reference}" s="1"><v>${value.date}</v></c>`;
  };
  const row = (cells, index) =>
    `<row r="${index + 1}">${cells.map((value, column) => cell(value, "ABCDEFGH"[column] + (index + 1))).join("")}</row>`;
  const names = Object.keys(sheets);
  const parts = {
    ...Object.fromEntries(
      names.map((name, n) => [
        `xl/worksheets/s${n}.xml`,
        `<worksheet><sheetData>${sheets[name].map(row).join("")}</sheetData>${after}</worksheet>`,
      ]),
    ),
    "xl/workbook.xml": `<workbook xmlns:r="r">${book}<sheets>${names.map((name, n) => `<sheet name="${name}" r:id="r${n}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, n) => `<Relationship Id="r${n}" Target="worksheets/s${n}.xml"/>`).join("")}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${strings.map((text) => `<si><t>${escaped(text)}</t></si>`).join("")}</sst>`,
    "xl/styles.xml": '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
    ...files,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));
}
