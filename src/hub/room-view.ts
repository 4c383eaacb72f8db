import { rfc3339 } from "../common/time.ts";
import { levelOf } from "../counting/level.ts";
import type { Room } from "../protocol/index.ts";
import type { StoredRoom } from "./store/rooms.ts";

export interface ViewHooks {
  /** Returns what adds the feature's own fields to a room. It is asked once for any number of rooms. */
  describeRooms?(): (room: StoredRoom) => Partial<Room>;
}

/** Rooms as clients see them. */
export function viewRooms(rooms: StoredRoom[], hooks: ViewHooks[]): Room[] {
  const describers = hooks.flatMap((hook) => hook.describeRooms?.() ?? []);
  return rooms.map((room) => {
    const view: Room = {
      room: room.room,
      name: room.name,
      occupation: room.occupation,
      capacity: room.capacity,
      level: levelOf(room.occupation, room.capacity),
      drift: room.drift,
      movie: null,
      seq: room.seq,
      time: room.time === null ? null : rfc3339(room.time),
      state: "open",
    };
    for (const describe of describers) Object.assign(view, describe(room));
    return view;
  });
}
