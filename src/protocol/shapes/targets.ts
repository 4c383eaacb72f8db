import * as v from "valibot";
import { Count, type Shape, Text, Time } from "./parts.ts";

export const Target = v.object({
  id: Text,
  url: Text,
  on: v.picklist(["alerts", "updates"]),
  format: v.picklist(["json", "slack"]),
  queued: Count,
  dropped: Count,
  lastResult: v.nullable(v.object({ ok: v.boolean(), status: v.nullable(Count), detail: Text, time: Time })),
});
export type Target = Shape<typeof Target>;
