import { createHash } from "node:crypto";
import { rfc3339 } from "../../common/time.ts";
import type { IncomingEvent } from "../../intake/event.ts";
import { LIMITS } from "../../protocol/limits.ts";

export interface Piece {
  events: IncomingEvent[];
  body: string;
  /** The same on every run over the same file, so that the hub counts the piece once. */
  idempotencyKey: string;
}

/** Few enough that live events never wait long behind a piece. */
const EVENTS_IN_A_PIECE = 2000;

function toWire({ room, count, time, id, source, exported }: IncomingEvent): string {
  return JSON.stringify({
    room: room ?? undefined,
    ...count,
    time: time === null ? null : rfc3339(time),
    id,
    source,
    ...exported,
  });
}

export function* inPieces(all: Iterable<IncomingEvent>): Generator<Piece> {
  // Each key covers everything before it too, so that two pieces that happen to be alike both count.
  const history = createHash("sha256");
  let events: IncomingEvent[] = [];
  let lines: string[] = [];
  let bytes = 0;
  const finish = (): Piece => {
    const body = `[${lines.join(",")}]`;
    const piece = { events, body, idempotencyKey: `import-${history.update(body).copy().digest("hex")}` };
    [events, lines, bytes] = [[], [], 0];
    return piece;
  };

  for (const event of all) {
    const line = toWire(event);
    events.push(event);
    lines.push(line);
    bytes += Buffer.byteLength(line);
    if (events.length === EVENTS_IN_A_PIECE || bytes > LIMITS.bodyBytes / 2) yield finish();
  }
  if (events.length > 0) yield finish();
}
