import * as v from "valibot";
import { Count, type Shape, Text } from "./parts.ts";

export const Settings = v.object({
  name: Text,
  timeZone: Text,
  /** `HH:MM` on the venue's clock, or null for no nightly reset. */
  resetAt: v.nullable(Text),
  staleAfterMinutes: Count,
  retentionDays: Count,
});
export type Settings = Shape<typeof Settings>;
