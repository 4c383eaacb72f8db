import type { Feature } from "../../hub/feature.ts";
import { listEvents } from "./list-events.ts";
import { postEvents, reportCounts } from "./operations.ts";

export const events = { operations: { postEvents, reportCounts, listEvents } } satisfies Feature;
