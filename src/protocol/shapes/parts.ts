import * as v from "valibot";

export type Shape<Schema extends v.GenericSchema> = v.InferOutput<Schema>;

/** RFC 3339, in UTC. */
export const Time = v.pipe(v.string(), v.isoTimestamp());
export const Count = v.pipe(v.number(), v.integer());
export const Text = v.string();
/** Null for every room. */
export const RoomList = v.nullable(v.array(Text));
