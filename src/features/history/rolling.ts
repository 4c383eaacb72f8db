import { SECOND } from "../../common/time.ts";
import type { Stretch } from "../../counting/stretches.ts";
import type { Change, Revision } from "../../hub/change.ts";
import type { StoredRoom } from "../../hub/store/rooms.ts";
import type { Store } from "../../hub/store/store.ts";
import { limitsOf } from "./capacities.ts";
import { fromLog, QUARTERS } from "./past.ts";
import { ROLLED, slotStart, unroll } from "./progress.ts";
import { rollupsIn } from "./rollups.ts";

const ROLLED_IN_A_CHANGE = 20_000;
/** What is left of each change's allowance, which all its rooms share. */
const allowances = new WeakMap<Change, number>();

/** Rolls a room up towards `limit`, by about `most` events. Returns how many those were. */
export function roll(store: Store, draft: StoredRoom, limit: number, most: number): number {
  const { until, was } = ROLLED.of(draft);
  if (until >= limit) return 0;
  const slots: Stretch[] = [];
  let [events, reached, holds] = [0, limit, false];
  for (const slot of fromLog(store, draft, until, limit, QUARTERS, limitsOf(store, draft, until), () => events++)
    .stretches) {
    slots.push(slot);
    holds = was !== undefined && slot.counted !== null && slot.start > was.changedTo && slot.end < was.until;
    if (!holds && events < most) continue;
    reached = slot.end;
    break;
  }
  // Events that have gone leave slots behind them, up to where the last pass had got.
  const isDone = reached === limit && !holds;
  rollupsIn({ store }).replace(draft.id, until, isDone ? Math.max(limit, was?.until ?? limit) : reached, slots);
  ROLLED.set(
    draft,
    holds && was ? { until: was.until, dueAt: 0 } : { until: reached, was: isDone ? undefined : was, dueAt: 0 },
  );
  return events;
}

/** A quarter hour is rolled up by the first event after it. */
export function reviewRollups(draft: StoredRoom, change: Change, revision: Revision): void {
  unroll(draft, revision.from, revision.to);
  const { until, was, dueAt } = ROLLED.of(draft);
  const limit = Math.max(slotStart(draft.time ?? -Infinity), was?.until ?? -Infinity);
  if (until >= limit && dueAt === null) return;

  // Late events come in bursts, which share one pass.
  const waitsUntil = !revision.isAppended && revision.logged.length > 0 ? dueAt || change.now + SECOND : change.now;
  const left = allowances.get(change) ?? ROLLED_IN_A_CHANGE;
  if (!draft.mend && waitsUntil <= change.now && left > 0)
    allowances.set(change, left - roll(change.store, draft, limit, left));
  const progress = ROLLED.of(draft);
  const next = progress.until < limit ? waitsUntil : null;
  ROLLED.set(draft, { ...progress, dueAt: next });
  change.wakeBy(next);
}
