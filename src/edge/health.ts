import * as v from "valibot";
import type { EdgeEndpoint } from "./route.ts";

export const health: EdgeEndpoint = {
  name: "health",
  summary: "Whether the Worker is up. It does not wake the hub.",
  returns: v.object({ status: v.literal("ok") }),
  answer: () => Response.json({ status: "ok" }),
};
