import { MINUTE } from "../../common/time.ts";
import { levelOf } from "../../counting/level.ts";
import type { Change } from "../../hub/change.ts";
import type { StoredRoom } from "../../hub/store/rooms.ts";
import type { Notice } from "../../protocol/index.ts";

export type Crowding = Pick<StoredRoom, "alerted" | "clearsAt">;

/** A room or a zone. */
type Space = Crowding & Pick<StoredRoom, "name" | "occupation" | "capacity">;

const CALM_BEFORE_CLEARING = 5 * MINUTE;

/** A tenth of the room and at least two people, so that one person in the doorway cannot set it off again. */
function isWellBelow(occupation: number, capacity: number): boolean {
  return occupation <= Math.max(0, capacity - Math.max(2, Math.ceil(capacity / 10)));
}

/**
 * Raises the alert that a room's new count calls for. Each level is announced once, and not again until
 * the room has cleared: by falling well below its limit, or by staying below it for a while.
 */
export function reviewCrowding(
  space: Space,
  about: Pick<Notice, "room" | "zone" | "subject">,
  change: Change,
  more = {},
): Crowding {
  const { name, capacity, alerted } = space;
  const occupation = space.occupation ?? 0;
  const level = levelOf(occupation, capacity);
  const figures = capacity === null ? `${occupation} inside` : `${occupation} of ${capacity}`;
  const data = { occupation, capacity, level, ...more };

  if (level === "full" || level === "over") {
    if (alerted === level || alerted === "over") return { alerted, clearsAt: null };
    change.alert(level, `${name} is ${level === "full" ? "full" : "over capacity"}: ${figures}.`, about, data);
    return { alerted: level, clearsAt: null };
  }
  if (alerted === null) return { alerted, clearsAt: null };

  const clearsAt = space.clearsAt ?? change.now + CALM_BEFORE_CLEARING;
  if (capacity !== null && !isWellBelow(occupation, capacity) && change.now < clearsAt) {
    change.wakeBy(clearsAt);
    return { alerted, clearsAt };
  }
  change.alert("clear", `${name} has space again: ${figures}.`, about, data);
  return { alerted: null, clearsAt: null };
}
