import { Problem } from "../../protocol/problem.ts";
import type { FieldMap } from "../values/fields.ts";
import { decode, decodeText, LAST_GUESS } from "../values/text.ts";
import { looksLikeCbor, parseCbor } from "./cbor.ts";
import { type Document, documentOf, withWarning } from "./document.ts";
import { readForm } from "./form.ts";
import { readJson } from "./json.ts";
import { type Part, splitMultipart } from "./multipart.ts";
import { findHeader, readTable } from "./table.ts";
import { readXml } from "./xml.ts";

/** Content decides the format, since devices and `curl -d` send a wrong type as often as a right one. */
export function readDocument(bytes: Uint8Array, contentType: string, map: FieldMap): Document {
  const parts = splitMultipart(bytes);
  return parts ? readParts(parts, map) : readWhole(bytes, contentType, map);
}

function readWhole(bytes: Uint8Array, contentType: string, map: FieldMap): Document {
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3) {
    throw new Problem("unreadable", "The body is a workbook or a zip archive. Save the sheet as CSV and send that.");
  }
  if (looksLikeCbor(bytes)) {
    const asText = () => new TextDecoder(LAST_GUESS).decode(bytes);
    return orTable(() => documentOf("cbor", parseCbor(bytes)), asText, map);
  }
  const { text, warning } = decode(bytes, contentType);
  return withWarning(readText(text, map), warning);
}

function readText(text: string, map: FieldMap): Document {
  const content = text.trim();
  if (content === "")
    throw new Problem("unreadable", 'The body is empty. An event looks like {"room":1,"occupation":42}.');
  const asJson = () => readJson(text);
  if (/^[{[]/.test(content)) return orTable(asJson, () => text, map);
  if (content.startsWith("<")) return readXml(content);
  if (content.includes("=") && !/[\r\n]/.test(content)) return readForm(new URLSearchParams(content));

  const header = findHeader(text, map);
  if (header && !/[\r\n]/.test(text)) {
    throw new Problem(
      "unreadable",
      "The body is a table's header with no rows. `curl -d` removes line breaks; use --data-binary.",
    );
  }
  if (header) return readTable(text, header);
  if (/^(-?\d+(\.\d+)?|true|false|null|"[^"]*")$/.test(content)) return readJson(content);
  throw new Problem(
    "no_count_column",
    "The body is not JSON, form fields, XML or CBOR, nor a table with a header that names a count (occupation, " +
      "partySize, in, out, totalIn or totalOut).",
  );
}

/** A table's title may start with a character that other formats start with. */
function orTable(read: () => Document, asText: () => string, map: FieldMap): Document {
  try {
    return read();
  } catch (problem) {
    const text = asText();
    const header = findHeader(text, map);
    if (header && header.lines > 1 && header.fields.filter(Boolean).length > 1) return readTable(text, header);
    throw problem;
  }
}

/** Either one report or file, with pictures and the like around it, or plain form fields. */
function readParts(parts: Part[], map: FieldMap): Document {
  const isMedia = ({ contentType, bytes }: Part) =>
    /^(image|video|audio)\//i.test(contentType) || (bytes[0] === 0xff && bytes[1] === 0xd8);
  const isDocument = ({ isFile, contentType, bytes }: Part) =>
    isFile || /xml|json|csv|cbor/i.test(contentType) || bytes[0] === 0x3c || bytes[0] === 0x7b;

  const readable = parts.filter((part) => !isMedia(part));
  const [document, another] = readable.filter(isDocument);
  if (another) throw new Problem("invalid", "The multipart body holds more than one file. Send one in each request.");
  if (document) return readWhole(document.bytes, document.contentType, map);
  return readForm(readable.map(({ name, bytes }) => [name, decodeText(bytes)]));
}
