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
});
export type Source = Shape<typeof Source>;
