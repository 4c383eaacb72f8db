import type { Change } from "../../hub/change.ts";
import type { StoredRoom } from "../../hub/store/rooms.ts";
import type { Store } from "../../hub/store/store.ts";

/** For a room whose capacity is being changed. Its first capacity stands for all the time before it, too. */
export function keepPastCapacity({ id, capacity }: StoredRoom, { store: { db }, now }: Change): void {
  if (capacity === null && db.number("SELECT 1 FROM past_capacities WHERE room_id = ? LIMIT 1", id) === null) return;
  db.run("INSERT OR IGNORE INTO past_capacities VALUES (?, ?, ?)", id, now, capacity);
}

/** A room's capacity at any time from `from` on. */
export function capacitiesOf({ db }: Store, room: StoredRoom, from: number): (time: number) => number | null {
  const query = "SELECT until, capacity FROM past_capacities WHERE room_id = ? AND until > ? ORDER BY until";
  const past = db.all<{ until: number; capacity: number | null }>(query, room.id, from);
  return (time) => (past.find(({ until }) => until > time) ?? room).capacity;
}
