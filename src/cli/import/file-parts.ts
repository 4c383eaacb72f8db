import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { createInterface } from "node:readline";
import { pipeline, Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { createGunzip } from "node:zlib";
import { parse } from "csv-parse";
import { type Document, type Item, withWarning } from "../../intake/formats/document.ts";
import { readDocument } from "../../intake/formats/index.ts";
import { readLine } from "../../intake/formats/json.ts";
import { csvOptions, describeTable, findHeader, type Header, readRow } from "../../intake/formats/table.ts";
import type { FieldMap } from "../../intake/values/fields.ts";
import { candidateEncodings, LAST_GUESS, reviewGuess } from "../../intake/values/text.ts";
import type { Remark } from "../../protocol/index.ts";
import { Failure } from "../terminal/command.ts";

const ITEMS_IN_A_PART = 1000;
const LOOK_AHEAD = 64 * 1024;

/** Reads a file from its start each time it is called. */
export type FileParts = () => AsyncGenerator<Document>;

/** Tables and JSON Lines are streamed, and so may be of any size. Other formats have to be parsed whole. */
export async function openFile(path: string, map: FieldMap): Promise<FileParts> {
  const bytes = await byteReader(path);
  const { encoding, warning } = await encodingOf(bytes);
  const lines = () => createInterface({ input: Readable.from(decode(bytes(), encoding)), crlfDelay: Infinity });
  const start = (await firstOf(decode(bytes(), encoding))) ?? "";

  const streamed = (about: Omit<Document, "items">, items: () => AsyncIterable<Item>) => () =>
    inParts(withWarning(about, warning), items());
  if (/^\s*\{.*\}[ \t]*[\r\n]+\s*\{/.test(start)) return streamed({ format: "jsonl" }, () => jsonLines(lines()));
  const header = /^\s*(\{|<|\[\s*[{\]])/.test(start) ? undefined : findHeader(start, map);
  if (header) return streamed(describeTable(header), () => rows(lines(), header));

  const document = readDocument(await buffer(bytes()), "", map);
  return () => inParts(document, document.items);
}

async function byteReader(path: string): Promise<() => Readable> {
  const file = await open(path).catch(({ code }) => {
    throw new Failure(`cannot open ${path} (${code === "ENOENT" ? "there is no such file" : code})`);
  });
  try {
    if (!(await file.stat()).isFile()) throw new Failure(`${path} is not a file`);
    const { buffer: magic } = await file.read(Buffer.alloc(2));
    const isGzip = magic.readUInt16BE() === 0x1f8b;
    // An error in either stream reaches whoever reads the last one.
    return () =>
      isGzip
        ? pipeline(createReadStream(path), createGunzip({ chunkSize: LOOK_AHEAD }), () => {})
        : createReadStream(path);
  } finally {
    await file.close();
  }
}

async function* decode(chunks: AsyncIterable<Uint8Array>, encoding: string): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  for await (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

async function firstOf<T>(values: AsyncIterable<T>): Promise<T | undefined> {
  for await (const value of values) return value;
  return undefined;
}

/** The only accent in a file may be on its last line, so each candidate is tried on all of it. */
async function encodingOf(bytes: () => Readable): Promise<{ encoding: string; warning?: Remark }> {
  for (const encoding of candidateEncodings((await firstOf<Uint8Array>(bytes())) ?? new Uint8Array())) {
    try {
      let warning: Remark | undefined;
      for await (const text of decode(bytes(), encoding)) {
        if (encoding === LAST_GUESS) warning = reviewGuess(text) ?? warning;
      }
      return { encoding, warning };
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
    }
  }
  throw new Failure("the file's text is damaged or cut short");
}

async function* jsonLines(lines: AsyncIterable<string>): AsyncGenerator<Item> {
  let number = 0;
  for await (const line of lines) {
    number++;
    if (line.trim()) yield readLine({ text: line.trim(), number });
  }
}

async function* rows(lines: AsyncIterable<string>, header: Header): AsyncGenerator<Item> {
  async function* belowHeader(): AsyncGenerator<string> {
    let number = 0;
    for await (const line of lines) if (++number > header.lines) yield `${line}\n`;
  }
  const records = pipeline(belowHeader, parse({ ...csvOptions(header.delimiter), info: true }), () => {});
  for await (const { record, info } of records) {
    const item = readRow(record, header.lines + info.records + info.empty_lines, header);
    if (item) yield item;
  }
}

async function* inParts(about: Omit<Document, "items">, all: AsyncIterable<Item> | Item[]): AsyncGenerator<Document> {
  let items: Item[] = [];
  for await (const item of all) {
    if (items.push(item) < ITEMS_IN_A_PART) continue;
    yield { ...about, items };
    items = [];
  }
  yield { ...about, items };
}
