import { log } from "../../common/log.ts";
import { DAY, earliest, SECOND } from "../../common/time.ts";
import { LATE_WINDOW } from "../../counting/event-time.ts";
import type { Feature } from "../../hub/feature.ts";
import type { Duty } from "../../hub/schedule.ts";
import type { Venue } from "../../hub/venue.ts";
import { logIn } from "../events/log.ts";
import { requestsIn } from "../events/requests.ts";

const EVENTS_PER_STEP = 500;

/** Age goes by arrival, so that imported history is kept as long as any other, and ids for their seven days. */
function pruning(venue: Venue): Duty {
  const { db, state, rooms, timeline } = venue.store;
  const [events, requests] = [logIn(venue), requestsIn(venue)];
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
          if (pruned < EVENTS_PER_STEP && !rooms.byId(roomId)?.mend)
            pruned += timeline.prune(roomId, cutoff, EVENTS_PER_STEP - pruned);
        }
        state.saveMoment("next_prune", now + (pruned < EVENTS_PER_STEP ? DAY : SECOND));
        log("info", "pruned", { rows: pruned });
      });
    },
  };
}

export const retention = {
  join: (venue) => ({
    duties: [pruning(venue)],
    settingsChanged(before, after, { store }) {
      if (after.retentionDays !== before.retentionDays) store.state.saveMoment("next_prune", null);
    },
  }),
} satisfies Feature;
