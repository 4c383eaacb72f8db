// The same two events, saved in every way that a file comes.

import { encode } from "cborg";
import { utf16, windows1252 } from "./encodings.ts";
import { at } from "./in-workerd.ts";

const EVENTS = [
  { room: "Café €", partySize: 1234, time: at(0) },
  { room: "Café €", partySize: -4, time: at(1) },
];
const table = (separator, newline = "\n") =>
  [["room", "partySize", "time"], ...EVENTS.map(Object.values)]
    .map((cells) => cells.join(separator) + newline)
    .join("");
export const CSV = table(",");
export const upload = () => {
  const form = new FormData();
  form.set("note", "from the office");
  form.set("file", new Blob([CSV]), "counts.csv");
  return form;
};

export const SAVED = {
  JSON: JSON.stringify(EVENTS, null, 2),
  "JSON with a BOM": `\ufeff${JSON.stringify(EVENTS)}`,
  "JSON in UTF-16": utf16(`\ufeff${JSON.stringify(EVENTS)}`),
  "JSON Lines": `${EVENTS.map((event) => JSON.stringify(event)).join("\r\n\r\n")}\n`,
  CBOR: encode(EVENTS),
  CSV,
  TSV: table("\t"),
  "semicolons and CRLF": table(";", "\r\n"),
  "old Mac line ends": table(",", "\r"),
  "a BOM": `\ufeff${CSV}`,
  "UTF-16": utf16(`\ufeff${table("\t")}`),
  "UTF-16, big end first": utf16(`\ufeff${CSV}`, false),
  "UTF-16 without a BOM": utf16(CSV),
  "Windows-1252": windows1252(CSV),
  "a sep= line": `sep=;\r\n${table(";")}`,
  "a title": `Door counts, March\nExported by the office\n\n${CSV}`,
  "a title that names a field": `Occupancy,,\n${CSV}`,
  "a title in brackets": `[Draft] counts\n${CSV}`,
  "empty rows": `\n${CSV.replaceAll("\n", "\n,,\n\n")}`,
  "a row of totals": `${CSV}Total,1230,\n`,
  "a row of totals under the times": `time;partySize;room\n${at(0)};1234;Café €\n${at(1)};-4;Café €\nSumme:;1230;`,
  "two files joined": `room,partySize,time\nCafé €,1234,${at(0)}\nroom,partySize,time\nCafé €,-4,${at(1)}`,
  "other spellings, in reverse": ` Time Stamp ,PARTY_SIZE,Room,Notes\n${at(1)}, −4 ,café €,"a, ""b""\nc"\n${at(0)},"1,234",Café €,`,
  "decimal commas": `Room;Party Size;Date;Time\nCafé €;1.234;04.03.2025;18:00\nCafé €;-4,0;04.03.2025;6:01 PM`,
};
