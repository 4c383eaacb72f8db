import { MINUTE } from "../../common/time.ts";
import type { Database } from "../../hub/store/database.ts";
import type { Store } from "../../hub/store/store.ts";
import { LONGEST_SHOW } from "../../intake/shows/show.ts";
import type { Settings } from "../../protocol/index.ts";

export interface Figures {
  peak: number | null;
  admissions: number | null;
  overMs?: number | null;
}

export interface StoredShow extends Figures {
  id: number;
  roomId: number;
  title: string;
  start: number;
  end: number;
  sold: number | null;
  uid: string | null;
  /** 1 for a show that came from the feed, and goes when it leaves it. */
  isFed: number;
}

const SELECT =
  "SELECT id, room_id AS roomId, title, start, end, sold, uid, is_fed AS isFed, peak, admissions, over_ms AS overMs FROM shows";

/** The shows of a room never overlap, so their order by start is also their order by end. */
class ShowStore {
  constructor(private readonly db: Database) {}

  find(id: number): StoredShow | undefined {
    return this.db.first(`${SELECT} WHERE id = ?`, id);
  }

  startingAt(roomId: number, start: number): StoredShow | undefined {
    return this.db.first(`${SELECT} WHERE room_id = ? AND start = ?`, roomId, start);
  }

  withUid(uid: string): StoredShow | undefined {
    return this.db.first(`${SELECT} WHERE uid = ?`, uid);
  }

  /** `\v` is the character after the line break that ends a UID. */
  inSeries(uid: string): StoredShow[] {
    return this.db.all(`${SELECT} WHERE uid >= ? AND uid < ?`, `${uid}\n`, `${uid}\v`);
  }

  /** Those that run at some time in a period. */
  between(roomId: number, from: number, to: number, most = -1): StoredShow[] {
    const query = `${SELECT} WHERE room_id = ? AND start > ? AND start < ? AND end > ? ORDER BY start LIMIT ?`;
    return this.db.all(query, roomId, from - LONGEST_SHOW, to, from, most);
  }

  /** The start and tickets of those that start in a period, which is all that a long report needs of most. */
  startsBetween(roomId: number, from: number, to: number): [start: number, sold: number | null, peak: number | null][] {
    const query = "SELECT start, sold, peak FROM shows WHERE room_id = ? AND start >= ? AND start < ? ORDER BY start";
    return this.db.cells(query, roomId, from, to) as [number, number | null, number | null][];
  }

  lastBefore(roomId: number, start: number): StoredShow | undefined {
    return this.db.first(`${SELECT} WHERE room_id = ? AND start < ? ORDER BY start DESC LIMIT 1`, roomId, start);
  }

  doorsOf({ roomId, start }: StoredShow, { doorsMinutes }: Settings): number {
    return Math.max(start - doorsMinutes * MINUTE, this.lastBefore(roomId, start)?.end ?? -Infinity);
  }

  save(show: Omit<StoredShow, "id"> & { id?: number }): StoredShow {
    const { id = null, roomId, title, start, end, sold, uid, isFed, peak, admissions, overMs = null } = show;
    const query = "INSERT OR REPLACE INTO shows VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id";
    return {
      ...show,
      id: this.db.number(query, id, roomId, title, start, end, sold, uid, isFed, peak, admissions, overMs) ?? 0,
    };
  }

  saveFigures({ id }: StoredShow, { peak, admissions, overMs = null }: Figures): void {
    this.db.run("UPDATE shows SET peak = ?, admissions = ?, over_ms = ? WHERE id = ?", peak, admissions, overMs, id);
  }

  remove({ id }: StoredShow): void {
    this.db.run("DELETE FROM shows WHERE id = ?", id);
  }

  removeAllIn(roomId: number): void {
    this.db.run("DELETE FROM shows WHERE room_id = ?", roomId);
  }
}

export const showsIn = ({ store }: { store: Store }): ShowStore => new ShowStore(store.db);
