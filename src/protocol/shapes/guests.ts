import * as v from "valibot";
import { Zone } from "./building.ts";
import { type Shape, Text, Time } from "./parts.ts";
import { Room } from "./rooms.ts";

/** What guests may know. Doubts' causes, sensors, drift and tickets are for staff. */
export const PublicView = v.object({
  name: Text,
  timeZone: Text,
  rooms: v.array(
    v.object({
      ...v.pick(Room, ["room", "name", "occupation", "capacity", "level", "state"]).entries,
      doubtful: v.boolean(),
      /** The show that is on, or else the next. */
      show: v.nullable(v.object({ title: Text, start: Time, end: Time })),
    }),
  ),
  zones: v.array(v.pick(Zone, ["zone", "name", "occupation", "capacity", "level", "doubtful"])),
  time: Time,
});
export type PublicView = Shape<typeof PublicView>;
