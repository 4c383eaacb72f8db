import type { Level } from "../../client/index.ts";
import { Icon } from "./icons.tsx";
import { LEVEL_NAMES } from "./words.ts";

/** A word and a shape as well as a colour. */
export function LevelBadge({ level }: { level: Level }) {
  return (
    <span class="badge">
      <Icon name={level} />
      {LEVEL_NAMES[level]}
    </span>
  );
}

export function CapacityBar({ occupation, capacity }: { occupation: number; capacity: number }) {
  return (
    <div class="bar" aria-hidden="true">
      <div style={{ width: `${Math.min(100, (occupation / capacity) * 100)}%` }} />
    </div>
  );
}
