import * as v from "valibot";
import { Receipt } from "./events.ts";
import { Count, type Shape, Text, Time } from "./parts.ts";
import { Room } from "./rooms.ts";

export const JournalEntry = v.object({
  seq: Count,
  time: Time,
  kind: Text,
  text: Text,
  /** The name of the key that did it, or `hub`. */
  key: Text,
  room: v.optional(Text),
});
export type JournalEntry = Shape<typeof JournalEntry>;

export const VoidReceipt = v.object({ changed: Count, rooms: v.array(Room) });
export type VoidReceipt = Shape<typeof VoidReceipt>;

export const Import = v.object({
  name: Text,
  events: Count,
  from: Time,
  to: Time,
  rooms: v.array(Text),
  key: Text,
  imported: Time,
  versions: Count,
});
export type Import = Shape<typeof Import>;

export const ImportReceipt = v.object({
  ...Receipt.entries,
  /** How many events of earlier versions no longer stand. */
  replaced: Count,
  from: v.nullable(Time),
  to: v.nullable(Time),
  newRooms: v.array(Text),
  /** The events stand, and the hub is still working out the counts after them. */
  isRecounting: v.optional(v.boolean()),
});
export type ImportReceipt = Shape<typeof ImportReceipt>;

/** What the hub can say of a file from its outline. */
export const ImportSurvey = v.object({
  rooms: v.array(v.object({ given: Text, room: v.nullable(Room), countedAt: v.nullable(Time) })),
  /** The caller's own imports. */
  earlier: v.array(
    v.object({
      name: Text,
      /** Whether one of its versions had the same bytes, or is this very upload and still whole. */
      match: v.nullable(v.picklist(["bytes", "upload"])),
      /** Some of its rows in the file's period, each under every key that a file could give it. */
      sample: v.array(v.array(Text)),
    }),
  ),
});
export type ImportSurvey = Shape<typeof ImportSurvey>;
