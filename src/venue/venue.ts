import type { Audience } from "../live/audience.ts";
import { log, logFailure } from "../log.ts";
import { Problem, unavailable } from "../problem.ts";
import type { Snapshot } from "../protocol.ts";
import type { Store } from "../store/store.ts";
import { rfc3339 } from "../time.ts";
import { Change, type Outcome } from "./change.ts";
import { Courier } from "./courier.ts";
import { clearingAlerts } from "./crowding.ts";
import { nightlyReset } from "./reset.ts";
import { retention } from "./retention.ts";
import { viewRooms } from "./room-view.ts";
import { Schedule } from "./schedule.ts";
import { silenceCheck } from "./silence.ts";
import { Turns } from "./turns.ts";

export class Venue {
  readonly schedule: Schedule;
  readonly courier: Courier;
  readonly turns = new Turns();
  /** Kept until the next change, since after an outage every dashboard asks for it at once. */
  private present: Omit<Snapshot, "time"> | undefined;

  constructor(
    readonly store: Store,
    readonly audience: Audience,
    ctx: DurableObjectState,
  ) {
    this.courier = new Courier(store, ctx, () => this.schedule.plan());
    const duties = [nightlyReset(this), clearingAlerts(this), silenceCheck(this), retention(store), this.courier];
    this.schedule = new Schedule(ctx.storage, duties);
  }

  /** Catches up on what fell due while the hub was down, before anyone can read a count. */
  wake(): Promise<void> {
    return this.schedule.resume();
  }

  /** The only way that a venue changes: all of `work` is stored and then made known, or none of it is. */
  change<T>(work: (change: Change) => T): T {
    let committed: { result: T; outcome: Outcome };
    try {
      committed = this.store.db.transaction(() => {
        const change = new Change(this.store);
        return { result: work(change), outcome: change.finish() };
      });
    } catch (error) {
      if (error instanceof Problem) throw error;
      logFailure("write_failed", error);
      throw unavailable("The hub could not write to its storage, and stored nothing. Send the request again.");
    }
    this.present = undefined;
    this.makeKnown(committed.outcome);
    return committed.result;
  }

  snapshot(): Snapshot {
    const { state, rooms } = this.store;
    this.present ??= {
      type: "snapshot",
      seq: state.seq(),
      rooms: viewRooms(this.store, rooms.list()),
      settings: state.settings(),
    };
    return { ...this.present, time: rfc3339(Date.now()) };
  }

  private makeKnown({ updates, alerts, needsSnapshot, hasQueuedMessages, wakeAt }: Outcome): void {
    this.audience.update(updates);
    if (needsSnapshot) this.audience.announce(this.snapshot());
    for (const alert of alerts) {
      log("info", "alert", { alert: alert.alert ?? null, room: alert.room ?? null });
      this.audience.announce(alert);
    }
    if (hasQueuedMessages) {
      this.courier.run(Date.now());
      this.schedule.wakeBy(this.courier.dueAt());
    }
    this.schedule.wakeBy(wakeAt);
  }
}
