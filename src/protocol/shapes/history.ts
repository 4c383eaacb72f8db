import * as v from "valibot";
import { Count, type Shape, Time } from "./parts.ts";

export const Bucket = v.object({
  time: Time,
  min: v.nullable(Count),
  max: v.nullable(Count),
  last: v.nullable(Count),
  in: Count,
  out: Count,
  /** The one in force at the start of the bucket. */
  capacity: v.nullable(Count),
});
export type Bucket = Shape<typeof Bucket>;
