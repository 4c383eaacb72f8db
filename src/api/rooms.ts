import * as v from "valibot";
import { mayUse, requireRoom } from "../access/caller.ts";
import { roomKey } from "../counting/room-key.ts";
import { LIMITS } from "../limits.ts";
import { Problem } from "../problem.ts";
import { line, parse, RoomId, wholeNumber } from "../schema.ts";
import { defaultName, type StoredRoom } from "../store/rooms.ts";
import { viewRoom } from "../venue/room-view.ts";
import { operation } from "./operation.ts";
import { findRoom } from "./parameters.ts";
import * as shapes from "./shapes.ts";

/** An object is taken too, so that a room can be read, changed and put back. */
const MovieReference = v.pipe(
  v.union([v.number(), v.string(), v.object({ id: v.number() })], "must be a movie's id"),
  v.transform((movie) => Number(typeof movie === "object" ? movie.id : movie)),
  wholeNumber(1, Number.MAX_SAFE_INTEGER),
);

export const listRooms = operation({
  summary: "Every room.",
  returns: v.object({ seq: v.number(), rooms: v.array(shapes.Room) }),
  run({ venue, caller }) {
    const { seq, rooms } = venue.snapshot();
    return { seq, rooms: rooms.filter(({ room }) => mayUse(caller, room)) };
  },
});

export const getRoom = operation({
  summary: "One room.",
  returns: shapes.Room,
  run: (call) => viewRoom(call.venue.store, findRoom(call)),
});

export const putRoom = operation({
  summary: "Create or change a room. Its count and any field left out stay as they are; null clears a field.",
  body: v.object({
    name: v.nullish(line(100)),
    capacity: v.nullish(wholeNumber(1, LIMITS.people)),
    movie: v.nullish(MovieReference),
  }),
  returns: shapes.Room,
  keepsToRoomLimit: true,
  run(call) {
    const { venue, caller, params, body } = call;
    const id = parse(RoomId, params.room, "room");
    requireRoom(caller, id);
    if (body.movie && !venue.store.movies.find(body.movie))
      throw new Problem(422, `movie ${body.movie} does not exist`);
    venue.change((change) => {
      const room = change.openRoom(id);
      const fields: Partial<StoredRoom> = {};
      if (body.name !== undefined) fields.name = body.name ?? defaultName(room.room);
      if (body.capacity !== undefined) fields.capacity = body.capacity;
      if (body.movie !== undefined) fields.movieId = body.movie;
      change.updateRoom(room, fields);
    });
    return viewRoom(venue.store, findRoom(call));
  },
});

export const deleteRoom = operation({
  summary: "Remove a room with its history. Sources that were assigned to it wait for another.",
  status: 204,
  keepsToRoomLimit: true,
  run(call) {
    const room = findRoom(call);
    const { rooms, sources } = call.venue.store;
    const unlessRemoved = (id: string | null) => (id !== null && roomKey(id) === room.key ? null : id);
    call.venue.change((change) => {
      rooms.remove(room);
      for (const source of sources.list()) {
        const ids = [source.into, source.outOf, source.namedRoom];
        const [into = null, outOf = null, namedRoom = null] = ids.map(unlessRemoved);
        if (ids.some((id) => unlessRemoved(id) !== id)) sources.save({ ...source, into, outOf, namedRoom });
      }
      change.resendSnapshot();
    });
  },
});
