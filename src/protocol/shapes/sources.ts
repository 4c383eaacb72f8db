import * as v from "valibot";
import { CountFields } from "./events.ts";
import { type Shape, Text, Time } from "./parts.ts";

export const Source = v.object({
  source: Text,
  into: v.nullable(Text),
  outOf: v.nullable(Text),
  /** The room that its last event named for itself; an assignment overrides it. */
  room: v.nullable(Text),
  lastReading: v.nullable(CountFields),
  lastSeen: v.nullable(Time),
  silent: v.boolean(),
  /** Set aside: its reports are not counted, and its silence raises no doubt. */
  ignored: v.boolean(),
  /** With `arrival`, the times on its reports are not used. */
  clock: v.picklist(["own", "arrival"]),
  /** Its head counts are of a part of the room, and add up with those of other such sources. */
  adds: v.boolean(),
  /** Which of its fields hold the count, as `?map=` would say it. */
  map: v.nullable(Text),
  /** For a device that the hub does not know: the numbers and times in its last report, by their paths. */
  fields: v.optional(v.record(Text, v.union([v.number(), Text]))),
});
export type Source = Shape<typeof Source>;
