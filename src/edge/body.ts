import { concat } from "../common/bytes.ts";
import { SECOND } from "../common/time.ts";
import { LIMITS } from "../protocol/limits.ts";
import { damaged, tooLarge } from "../protocol/problem.ts";

const MOST_DISCARDED = 32 * LIMITS.bodyBytes;

/** HTTP ends a body at its Content-Length. */
const lengthOf = ({ headers }: Request): number => Number(headers.get("Content-Length") ?? Infinity);

export async function bodyOf(request: Request): Promise<Uint8Array> {
  // Reading it in one go is much cheaper than a stream.
  if (!(lengthOf(request) <= LIMITS.bodyBytes)) return readLimited(request.body);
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
  if (length > LIMITS.bodyBytes) throw tooLarge();
  return concat(chunks);
}

/**
 * The runtime closes a connection whose body was not read, and a client that is still sending then sees a reset
 * in place of the refusal. So the rest is read and thrown away, up to a point and for a second at most.
 */
export async function discardBody({ body }: Request): Promise<void> {
  if (!body || body.locked) return;
  const reader = body.getReader();
  const timer = setTimeout(() => reader.cancel().catch(() => {}), SECOND);
  try {
    for (let left = MOST_DISCARDED; left > 0; ) {
      const { done, value } = await reader.read();
      left = done ? 0 : left - value.length;
    }
  } catch {
    // The client has gone, or the time is up.
  }
  clearTimeout(timer);
}
