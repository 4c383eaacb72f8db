import { Problem } from "../problem.ts";

function markedEncoding(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return "utf-8";
  if (a === 0xff && b === 0xfe) return "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  // Without a byte-order mark, UTF-16 shows in the zero half of each Latin letter.
  if (a && b === 0 && d === 0) return "utf-16le";
  if (a === 0 && b && c === 0) return "utf-16be";
  return undefined;
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    // Some Node releases mistake Windows-1252 for Latin-1 unless they are asked to stream.
    const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: false });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/**
 * The encodings that bytes may be in, likeliest first. A declared charset is often wrong, so it only
 * comes after UTF-8, which other encodings almost never pass for.
 */
export function candidateEncodings(start: Uint8Array, contentType = ""): string[] {
  const marked = markedEncoding(start);
  if (marked) return [marked];
  const declared = /charset="?([\w-]+)/i.exec(contentType)?.[1];
  return declared ? ["utf-8", declared, "windows-1252"] : ["utf-8", "windows-1252"];
}

export function decodeText(bytes: Uint8Array, contentType = ""): string {
  const encodings = candidateEncodings(bytes, contentType);
  for (const encoding of encodings) {
    const text = decodeAs(encoding, bytes);
    if (text !== undefined) return text;
  }
  throw new Problem(400, `The body starts as ${encodings[0]} text but is damaged or cut short.`);
}
