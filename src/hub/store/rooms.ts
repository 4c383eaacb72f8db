import { roomKey } from "../../protocol/room-key.ts";
import type { Database } from "./database.ts";

export interface StoredRoom {
  id: number;
  key: string;
  room: string;
  name: string;
  capacity: number | null;
  movieId: number | null;
  occupation: number | null;
  drift: number;
  time: number | null;
  seq: number;
  eventsLogged: number;
  /** The highest level announced since the room last cleared. */
  alerted: "full" | "over" | null;
  /** When the alert will clear if the room stays below its limit. */
  clearsAt: number | null;
}

const COLUMNS = `id, key, room, name, capacity, movie_id AS movieId, occupation, drift, time, seq,
                 events_logged AS eventsLogged, alerted, clears_at AS clearsAt`;

export function defaultName(room: string): string {
  return /^\d+$/.test(room) ? `Room ${room}` : room;
}

export class RoomStore {
  constructor(private readonly db: Database) {}

  list(): StoredRoom[] {
    return this.db.all(`SELECT ${COLUMNS} FROM rooms WHERE key IS NOT NULL ORDER BY id`);
  }

  find(room: string): StoredRoom | undefined {
    return this.db.first(`SELECT ${COLUMNS} FROM rooms WHERE key = ?`, roomKey(room));
  }

  count(): number {
    return this.db.number("SELECT count(key) FROM rooms") ?? 0;
  }

  create(room: string): StoredRoom {
    const query = `INSERT INTO rooms (key, room, name) VALUES (?, ?, ?) RETURNING ${COLUMNS}`;
    return this.db.first(query, roomKey(room), room, defaultName(room)) as StoredRoom;
  }

  save(room: StoredRoom): void {
    this.db.run(
      `UPDATE rooms SET name = ?, capacity = ?, movie_id = ?, occupation = ?, drift = ?, time = ?, seq = ?,
                        events_logged = ?, alerted = ?, clears_at = ? WHERE id = ?`,
      ...[room.name, room.capacity, room.movieId, room.occupation, room.drift, room.time, room.seq],
      ...[room.eventsLogged, room.alerted, room.clearsAt, room.id],
    );
  }

  /** Its events are hidden at once and deleted by retention, since there may be millions. */
  remove(room: StoredRoom): void {
    this.db.run("UPDATE rooms SET key = NULL WHERE id = ?", room.id);
  }

  /** Removed rooms included. */
  everyId(): number[] {
    return this.db.all<{ id: number }>("SELECT id FROM rooms").map(({ id }) => id);
  }
}
