import { rfc3339 } from "../../common/time.ts";
import { isHeadCount, type Step } from "../../counting/tally.ts";
import { type Database, toJson } from "../../hub/store/database.ts";
import type { Store } from "../../hub/store/store.ts";
import { type StepRow, stepOf } from "../../hub/store/timeline.ts";
import type { LoggedEvent } from "../../protocol/index.ts";

export interface LogFilter {
  after: number;
  limit: number;
  /** Null for every room. */
  roomKeys: string[] | null;
  from: number;
  to: number;
}

export interface LogPage {
  events: LoggedEvent[];
  next: number | null;
}

interface LogRow extends StepRow {
  room: string;
  reading_in: number | null;
  reading_out: number | null;
  source: string;
  id: string | null;
  key_name: string;
}

/** The events in the order they were stored: the audit trail. */
export class EventLog {
  constructor(private readonly db: Database) {}

  page({ after, limit, roomKeys, from, to }: LogFilter): LogPage {
    // CROSS JOIN keeps events as the outer loop, so that a page is read in order and never sorted.
    const rows = this.db.all<LogRow>(
      `SELECT events.*, rooms.room FROM events CROSS JOIN rooms ON rooms.id = events.room_id
       WHERE events.seq > ?1 AND events.time >= ?2 AND events.time < ?3 AND rooms.key IS NOT NULL
         AND (?4 IS NULL OR rooms.key IN (SELECT value FROM json_each(?4)))
       ORDER BY events.seq LIMIT ?5`,
      ...[after, from, to, toJson(roomKeys), limit + 1],
    );
    const events = rows.slice(0, limit).map(toLoggedEvent);
    return { events, next: rows.length > limit ? (events.at(-1)?.seq ?? null) : null };
  }

  fingerprintOf(source: string | null, id: string): string | undefined {
    const query = "SELECT fingerprint FROM events WHERE source = ? AND id = ?";
    return this.db.first<{ fingerprint: string }>(query, source ?? "", id)?.fingerprint;
  }

  flowsBetween(
    room: { id: number },
    source: string | null,
    from: number,
    to: number,
  ): Pick<LogRow, "id" | "entered" | "exited">[] {
    const query = "SELECT id, entered, exited FROM events WHERE room_id = ? AND time > ? AND time < ? AND source = ?";
    return this.db.all(query, room.id, from, to, source ?? "");
  }

  /** Whether a row of an export is from this very log. */
  holds({ seq, arrived }: { seq: number; arrived: string }): boolean {
    return this.db.number("SELECT arrived FROM events WHERE seq = ?", seq) === Date.parse(arrived);
  }

  oldestArrival(): number | null {
    return this.db.number("SELECT arrived FROM events WHERE kind != 'carried' ORDER BY seq LIMIT 1");
  }
}

function toLoggedEvent(row: LogRow): LoggedEvent {
  return {
    seq: row.seq,
    room: row.room,
    time: rfc3339(row.time),
    arrived: rfc3339(row.arrived),
    kind: row.kind,
    ...countFields(stepOf(row)),
    readingIn: row.reading_in ?? undefined,
    readingOut: row.reading_out ?? undefined,
    source: row.source || null,
    id: row.id,
    key: row.key_name,
  };
}

/** A step in the fields of an event that would cause it again. */
function countFields(step: Step): Partial<LoggedEvent> {
  if (isHeadCount(step)) return { occupation: step.occupation, drift: step.drift || undefined };
  return step.kind === "party" ? { partySize: step.entered - step.exited } : { in: step.entered, out: step.exited };
}

export const logIn = ({ store }: { store: Store }): EventLog => new EventLog(store.db);
