import { earliest, MINUTE } from "../../common/time.ts";

import { levelOf } from "../../counting/level.ts";
import type { Change } from "../../hub/change.ts";
import type { Feature } from "../../hub/feature.ts";
import type { Duty } from "../../hub/schedule.ts";
import type { StoredRoom } from "../../hub/store/rooms.ts";
import type { Venue } from "../../hub/venue.ts";

const CALM_BEFORE_CLEARING = 5 * MINUTE;

/** A tenth of the room and at least two people, so that one person in the doorway cannot set it off again. */
function isWellBelow(occupation: number, capacity: number): boolean {
  return occupation <= Math.max(0, capacity - Math.max(2, Math.ceil(capacity / 10)));
}

/**
 * Raises the alert that a room's new count calls for. Each level is announced once, and not again until
 * the room has cleared: by falling well below its limit, or by staying below it for a while.
 */
function reviewCrowding(room: StoredRoom, change: Change): Pick<StoredRoom, "alerted" | "clearsAt"> {
  const { name, capacity, alerted } = room;
  const occupation = room.occupation ?? 0;
  const level = levelOf(occupation, capacity);
  const figures = capacity === null ? `${occupation} inside` : `${occupation} of ${capacity}`;
  const data = { occupation, capacity, level };

  if (level === "full" || level === "over") {
    if (alerted === level || alerted === "over") return { alerted, clearsAt: null };
    change.alert(level, `${name} is ${level === "full" ? "full" : "over capacity"}: ${figures}.`, room.room, data);
    return { alerted: level, clearsAt: null };
  }
  if (alerted === null) return { alerted, clearsAt: null };

  const clearsAt = room.clearsAt ?? change.now + CALM_BEFORE_CLEARING;
  if (capacity !== null && !isWellBelow(occupation, capacity) && change.now < clearsAt) {
    change.wakeBy(clearsAt);
    return { alerted, clearsAt };
  }
  change.alert("clear", `${name} has space again: ${figures}.`, room.room, data);
  return { alerted: null, clearsAt: null };
}

function clearingAlerts(venue: Venue): Duty {
  const { rooms } = venue.store;
  return {
    dueAt: () => earliest(rooms.list().map((room) => room.clearsAt)),
    run(now) {
      venue.change((change) => {
        for (const room of rooms.list()) if ((room.clearsAt ?? Infinity) <= now) change.updateRoom(room);
      });
    },
  };
}

export const alerts = {
  join: (venue) => ({
    duties: [clearingAlerts(venue)],
    reviewRoom: (draft, change) => void Object.assign(draft, reviewCrowding(draft, change)),
  }),
} satisfies Feature;
