import { LATE_WINDOW } from "../counting/event-time.ts";
import { log } from "../log.ts";
import type { Store } from "../store/store.ts";
import { DAY, earliest, SECOND } from "../time.ts";
import type { Duty } from "./schedule.ts";

const EVENTS_PER_STEP = 500;

/** Age goes by arrival, so that imported history is kept as long as any other, and ids for their seven days. */
export function retention({ db, state, events, requests, rooms, timeline }: Store): Duty {
  const keptFor = () => Math.max(state.settings().retentionDays * DAY, LATE_WINDOW);
  return {
    dueAt() {
      const oldest = earliest([events.oldestArrival(), requests.oldestArrival()]);
      return oldest === null ? null : Math.max(oldest + keptFor() + SECOND, state.moment("next_prune") ?? 0);
    },
    run(now) {
      db.transaction(() => {
        // The highest seq may be on an event that is about to go.
        state.saveSeq(state.seq());
        const cutoff = now - keptFor();
        let pruned = requests.prune(cutoff, EVENTS_PER_STEP);
        for (const roomId of rooms.everyId()) {
          if (pruned < EVENTS_PER_STEP) pruned += timeline.prune(roomId, cutoff, EVENTS_PER_STEP - pruned);
        }
        state.saveMoment("next_prune", now + (pruned < EVENTS_PER_STEP ? DAY : SECOND));
        log("info", "pruned", { rows: pruned });
      });
    },
  };
}
