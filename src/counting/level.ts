import type { Level } from "../protocol/index.ts";

export function levelOf(occupation: number | null, capacity: number | null): Level {
  if (occupation === null || capacity === null) return "ok";
  if (occupation > capacity) return "over";
  if (occupation === capacity) return "full";
  return occupation * 5 >= capacity * 4 ? "busy" : "ok";
}
