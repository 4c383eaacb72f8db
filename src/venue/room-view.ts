import { levelOf } from "../counting/level.ts";
import { roomKey } from "../counting/room-key.ts";
import type { Room } from "../protocol.ts";
import type { StoredRoom } from "../store/rooms.ts";
import { roomsFedBy } from "../store/sources.ts";
import type { Store } from "../store/store.ts";
import { rfc3339 } from "../time.ts";

/** Rooms as clients see them. */
export function viewRooms(store: Store, rooms: StoredRoom[]): Room[] {
  const silent = Map.groupBy(
    store.sources.silent().flatMap((source) => roomsFedBy(source).map((room) => ({ room, source: source.source }))),
    ({ room }) => roomKey(room),
  );
  return rooms.map((room) => ({
    room: room.room,
    name: room.name,
    occupation: room.occupation,
    capacity: room.capacity,
    level: levelOf(room.occupation, room.capacity),
    drift: room.drift,
    movie: room.movieId === null ? null : (store.movies.find(room.movieId) ?? null),
    seq: room.seq,
    time: room.time === null ? null : rfc3339(room.time),
    silentSources: silent.get(room.key)?.map(({ source }) => source),
  }));
}

export function viewRoom(store: Store, room: StoredRoom): Room {
  return viewRooms(store, [room])[0] as Room;
}
