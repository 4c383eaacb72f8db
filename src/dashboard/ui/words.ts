import type { Level } from "../../client/index.ts";

export const LEVEL_NAMES: Record<Level, string> = { ok: "Space", busy: "Busy", full: "Full", over: "Over limit" };

export const STATES: [state: string, label: string][] = [
  ["open", "Open"],
  ["cleaning", "Cleaning"],
  ["closed", "Closed"],
];
