import * as v from "valibot";
import { Count, type Shape, Text, Time } from "./parts.ts";

export const Level = v.picklist(["ok", "busy", "full", "over"]);
export type Level = Shape<typeof Level>;

export const Movie = v.object({ id: Count, title: Text });
export type Movie = Shape<typeof Movie>;

export const Room = v.object({
  room: Text,
  name: Text,
  /** Null until the first count. */
  occupation: v.nullable(Count),
  capacity: v.nullable(Count),
  level: Level,
  /** Exits that found the room already empty, since the last head count. */
  drift: Count,
  movie: v.nullable(Movie),
  seq: Count,
  /** The time of the room's newest event. */
  time: v.nullable(Time),
  /** Present while a source that feeds this room has fallen silent, so that the count may be off. */
  silentSources: v.optional(v.array(Text)),
});
export type Room = Shape<typeof Room>;
