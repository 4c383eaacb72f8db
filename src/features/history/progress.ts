import { MINUTE } from "../../common/time.ts";
import { RoomNote, type StoredRoom } from "../../hub/store/rooms.ts";

/** Every time zone is a whole number of these from UTC. */
export const SLOT = 15 * MINUTE;

export const slotStart = (time: number): number => Math.floor(time / SLOT) * SLOT;

/** JSON has no infinity. */
export const LONG_AGO = slotStart(-8e15);

/** How far a room's log has been rolled up. Readers take the rest from the log, so they are right meanwhile. */
export interface Progress {
  /** Slots before this are right. */
  until: number;
  /** It had got further, before events up to `changedTo` changed. Past the next head count, that work still holds. */
  was?: { until: number; changedTo: number };
  dueAt: number | null;
}

export const ROLLED = new RoomNote<Progress>("rolled", { until: LONG_AGO, dueAt: 0 });

export function unroll(draft: StoredRoom, from: number, to: number): void {
  const { until, was, dueAt } = ROLLED.of(draft);
  if (from >= (was?.until ?? until)) return;
  const changedTo = Math.min(Math.max(to, was?.changedTo ?? to), -LONG_AGO);
  ROLLED.set(draft, {
    until: Math.min(until, Math.max(LONG_AGO, slotStart(from))),
    was: { until: was?.until ?? until, changedTo },
    dueAt,
  });
}
