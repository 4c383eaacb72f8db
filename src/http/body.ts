import { concat } from "../bytes.ts";
import { LIMITS } from "../limits.ts";
import { Problem } from "../problem.ts";

const damaged = () => new Problem(400, "The body is damaged or was cut short.");

export async function bodyOf(request: Request): Promise<Uint8Array> {
  // HTTP ends a body at its Content-Length, and reading it in one go is much cheaper than a stream.
  const isWithinLimit = Number(request.headers.get("Content-Length") ?? Infinity) <= LIMITS.bodyBytes;
  if (!isWithinLimit) return readLimited(request.body);
  return request.bytes().catch(() => Promise.reject(damaged()));
}

async function readLimited(stream: ReadableStream<Uint8Array> | null): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const chunk of stream?.values({ preventCancel: true }) ?? []) {
      length += chunk.length;
      if (length > LIMITS.bodyBytes) break;
      chunks.push(chunk);
    }
  } catch {
    throw damaged();
  }
  if (length > LIMITS.bodyBytes) {
    throw new Problem(413, "A body may be 1 MiB, after any decompression. `cinema-monitor import` sends larger files.");
  }
  return concat(chunks);
}

/** Goes by the first bytes, not by Content-Encoding, which a .gz file is sent without. */
export async function gunzipped(bytes: Uint8Array): Promise<Uint8Array> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  // The runtime inflates all that it is given at once. Small pieces let the limit stop a bomb early.
  const pieceBytes = 1024;
  let offset = 0;
  const pieces = new ReadableStream<Uint8Array>({
    pull(controller) {
      controller.enqueue(bytes.slice(offset, offset + pieceBytes));
      offset += pieceBytes;
      if (offset >= bytes.length) controller.close();
    },
  });
  return readLimited(pieces.pipeThrough(new DecompressionStream("gzip")));
}
