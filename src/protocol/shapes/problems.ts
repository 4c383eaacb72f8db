import * as v from "valibot";
import { Count, type Shape, Text } from "./parts.ts";

/** Why something was refused, or is warned of. */
export const Remark = v.object({
  /** Stays the same from release to release, as the wording may not. */
  code: Text,
  detail: Text,
  /** Where `detail` ends in advice for users of the HTTP API, the part before it. */
  reason: v.optional(Text),
  /** The field that the advice is about. */
  field: v.optional(Text),
});
export type Remark = Shape<typeof Remark>;

export const RowError = v.object({
  /** The row of a table, the line of JSON Lines or the position in an array, from 1. */
  row: Count,
  ...Remark.entries,
});
export type RowError = Shape<typeof RowError>;

export const Problem = v.object({
  type: Text,
  title: Text,
  status: Count,
  ...Remark.entries,
  errors: v.optional(v.array(RowError)),
});
export type ProblemDetails = Shape<typeof Problem>;
