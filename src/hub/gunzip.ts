import { LIMITS } from "../protocol/limits.ts";
import { damaged, tooLarge } from "../protocol/problem.ts";

/** Inflates to 4 MiB at the very most. */
const PIECE_BYTES = 4096;

/** Goes by the first bytes, not by Content-Encoding, which a .gz file is sent without. */
export async function gunzipped(bytes: Uint8Array): Promise<Uint8Array> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const { writable, readable } = new DecompressionStream("gzip");
  const [writer, reader] = [writable.getWriter(), readable.getReader({ mode: "byob" })];

  // The runtime inflates all that it is given, read or not. So a bomb is fed in pieces until the limit shows.
  let isFull = false;
  const read = async () => {
    const { value } = await reader.readAtLeast(LIMITS.bodyBytes + 1, new Uint8Array(LIMITS.bodyBytes + 1));
    isFull = (value?.length ?? 0) > LIMITS.bodyBytes;
    return value ?? new Uint8Array();
  };
  const feed = async () => {
    for (let at = 0; at < bytes.length && !isFull; at += PIECE_BYTES) {
      await writer.write(bytes.subarray(at, at + PIECE_BYTES));
    }
    if (!isFull) await writer.close();
  };
  const [inflated] = await Promise.all([read(), feed()]).catch(() => Promise.reject(damaged()));
  if (isFull) throw tooLarge();
  return inflated;
}
