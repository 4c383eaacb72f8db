import type { Level, Room } from "../../client/index.ts";
import { Icon } from "./icons.tsx";
import { LEVEL_NAMES } from "./words.ts";

type Judged = Pick<Room, "occupation" | "capacity" | "level" | "doubts">;

/** A doubtful count promises no space. One that is at the limit still looks it, since it may well be right. */
export function toneOf({ occupation, capacity, level, doubts }: Judged): Level | "doubt" | "neutral" {
  if (doubts && level !== "full" && level !== "over") return "doubt";
  return occupation === null || capacity === null ? "neutral" : level;
}

/** A word and a shape as well as a colour. */
export function LevelBadge({ room }: { room: Judged }) {
  const tone = toneOf(room);
  if (tone === "neutral") return null;
  return (
    <span class="badge">
      <Icon name={tone} />
      {tone === "doubt" ? "May be wrong" : LEVEL_NAMES[tone] + (room.doubts ? "?" : "")}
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
