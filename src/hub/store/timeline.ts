import type { Moment } from "../../counting/buckets.ts";
import { type Marks, type Occurrence, type Standing, standingAfter, UNCOUNTED } from "../../counting/marks.ts";
import { isHeadCount, type Step } from "../../counting/tally.ts";
import type { Totals } from "../../counting/totals.ts";
import { type Database, fromJson } from "./database.ts";
import type { StoredRoom } from "./rooms.ts";

export interface Entry extends Occurrence {
  seq: number;
  reading?: Totals;
  /** `fingerprint` tells a repeat of the event from another event under the same id. */
  identity?: { id: string; fingerprint: string };
  keyName: string;
}

export interface StepRow {
  seq: number;
  time: number;
  arrived: number;
  kind: Step["kind"];
  entered: number;
  exited: number;
  occupation: number | null;
  drift: number | null;
  marks: string | null;
  source: string;
  guessed: number | null;
}

export interface Replayed extends Moment {
  row: StepRow;
  after: Standing;
}

type Position = Pick<StepRow, "time" | "seq">;

const COLUMNS = "seq, time, arrived, kind, entered, exited, occupation, drift, marks, source, guessed";
const BEGINNING: Position = { time: -Infinity, seq: 0 };
const CHECKPOINT_EVERY = 64;
const LARGEST_PAGE = 4096;

export function stepOf({ kind, entered, exited, occupation, drift }: StepRow): Step {
  return kind === "headCount" || kind === "carried"
    ? { kind, occupation: occupation ?? 0, drift: drift ?? 0 }
    : { kind, entered, exited };
}

function checkpointOf({ time, occupation, drift, marks }: StepRow): Standing {
  return { occupation: occupation ?? 0, drift: drift ?? 0, marks: fromJson<Marks>(marks) ?? { movedAt: time } };
}

/**
 * Each room's events in order of time, ties in order of arrival.
 *
 * Head counts and every 64th event are checkpoints: they hold the room's tally after them. The tally at any
 * moment is then a short replay away, and a late event rewrites the checkpoints after it, not every row.
 */
export class Timeline {
  constructor(private readonly db: Database) {}

  /** Logs entries, given in time order, and returns the room as it then stands. */
  add(room: StoredRoom, entries: Entry[]): StoredRoom {
    const [first, last] = [entries[0], entries.at(-1)];
    if (!first || !last) return room;

    const before: Standing = { occupation: room.occupation ?? 0, drift: room.drift, marks: room.marks };
    let tally = before;
    let eventsLogged = room.eventsLogged;
    for (const entry of entries) {
      tally = standingAfter(tally, entry);
      const isCheckpoint = ++eventsLogged % CHECKPOINT_EVERY === 0 || isHeadCount(entry.step);
      this.insert(room.id, entry, isCheckpoint ? tally : null);
    }
    const newest = room.time ?? first.time;
    if (first.time < newest) tally = this.recount(room.id, first.time, last.time) ?? before;
    return { ...room, ...tally, eventsLogged, time: Math.max(newest, last.time) };
  }

  /** Replays a room from its last checkpoint before `time`, for as long as the caller reads on. */
  *replay(roomId: number, time: number): Generator<Replayed> {
    const checkpoint = this.db.first<StepRow>(
      `SELECT ${COLUMNS} FROM events WHERE room_id = ? AND time < ? AND occupation IS NOT NULL
       ORDER BY time DESC, seq DESC LIMIT 1`,
      roomId,
      time,
    );
    let after = checkpoint ? checkpointOf(checkpoint) : UNCOUNTED;
    if (checkpoint) yield { row: checkpoint, time: checkpoint.time, step: stepOf(checkpoint), after };
    for (const row of this.rowsAfter(roomId, checkpoint ?? BEGINNING)) {
      const step = stepOf(row);
      const occurrence = {
        time: row.time,
        arrived: row.arrived,
        step,
        source: row.source || null,
        isGuess: !!row.guessed,
      };
      after = row.kind === "carried" ? checkpointOf(row) : standingAfter(after, occurrence);
      yield { row, time: row.time, step, after };
    }
  }

  /**
   * Folds up to `most` of a room's first events that arrived before `cutoff` into one `carried` row, which
   * leaves every later tally as it was. Returns how many events went.
   */
  prune(roomId: number, cutoff: number, most: number): number {
    let last: Replayed | undefined;
    let pruned = 0;
    for (const moment of this.replay(roomId, BEGINNING.time)) {
      if (moment.row.arrived >= cutoff || pruned === most) break;
      if (moment.row.kind !== "carried") pruned++;
      last = moment;
    }
    if (!last || pruned === 0) return 0;

    const { row, after } = last;
    this.db.run("DELETE FROM events WHERE room_id = ? AND (time, seq) < (?, ?)", roomId, row.time, row.seq);
    this.db.run(
      `UPDATE events SET kind = 'carried', occupation = ?, drift = ?, marks = ?, entered = 0, exited = 0, reading_in = NULL,
         reading_out = NULL, source = '', id = NULL, fingerprint = NULL, key_name = 'retention' WHERE seq = ?`,
      ...[after.occupation, after.drift, JSON.stringify(after.marks), row.seq],
    );
    return pruned;
  }

  /** Mends the checkpoints after late events. Null means that the events made no difference to the present. */
  private recount(roomId: number, firstAdded: number, lastAdded: number): Standing | null {
    let tally = UNCOUNTED;
    for (const { row, after } of this.replay(roomId, firstAdded)) {
      tally = after;
      if (row.occupation === null) continue;
      const marks = JSON.stringify(after.marks);
      if (row.time < firstAdded) continue;
      if (row.occupation !== after.occupation || row.drift !== after.drift || row.marks !== marks) {
        this.db.run(
          "UPDATE events SET occupation = ?, drift = ?, marks = ? WHERE seq = ?",
          after.occupation,
          after.drift,
          marks,
          row.seq,
        );
      } else if (row.time > lastAdded) {
        return null;
      }
    }
    return tally;
  }

  /** Pages start small and grow, since most replays end soon and a few run for a year. */
  private *rowsAfter(roomId: number, start: Position): Generator<StepRow> {
    let position: Position | undefined = start;
    for (let size = CHECKPOINT_EVERY; position; size = Math.min(size * 2, LARGEST_PAGE)) {
      // SQLite would scan every event with an equal time to answer (time, seq) > (?, ?); each half here seeks.
      const page: StepRow[] = this.db.all(
        `SELECT ${COLUMNS} FROM events WHERE room_id = ?1 AND time = ?2 AND seq > ?3 UNION ALL
         SELECT ${COLUMNS} FROM events WHERE room_id = ?1 AND time > ?2 ORDER BY time, seq LIMIT ?4`,
        ...[roomId, position.time, position.seq, size],
      );
      yield* page;
      position = page[size - 1];
    }
  }

  private insert(roomId: number, entry: Entry, checkpoint: Standing | null): void {
    const { step, reading, identity } = entry;
    this.db.run(
      `INSERT INTO events (seq, room_id, time, arrived, kind, entered, exited, occupation, drift, reading_in,
         reading_out, source, id, fingerprint, key_name, marks, guessed) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      ...[entry.seq, roomId, entry.time, entry.arrived, step.kind],
      ...(isHeadCount(step) ? [0, 0] : [step.entered, step.exited]),
      ...[checkpoint?.occupation ?? null, checkpoint?.drift ?? null],
      ...[reading?.totalIn ?? null, reading?.totalOut ?? null],
      ...[entry.source ?? "", identity?.id ?? null, identity?.fingerprint ?? null, entry.keyName],
      ...[checkpoint && JSON.stringify(checkpoint.marks), entry.isGuess ? 1 : null],
    );
  }
}
