import { signatureHeaders } from "../../access/signature.ts";
import { log, logFailure } from "../../common/log.ts";
import { DAY, earliest, MINUTE, rfc3339, SECOND } from "../../common/time.ts";
import type { Duty } from "../../hub/schedule.ts";
import type { Venue } from "../../hub/venue.ts";
import { type QueuedMessage, type StoredTarget, type TargetStore, targetsIn } from "./store.ts";

const TIME_OUT = 10 * SECOND;
const FIRST_RETRY = 2 * SECOND;
const LONGEST_RETRY = 10 * MINUTE;
/** So that a message which a target will never take does not block its queue for ever. */
const GIVE_UP_AFTER = DAY;

interface Result {
  ok: boolean;
  status: number | null;
  detail: string;
}

/** Delivers each target's queue in order, one message at a time. Nothing waits for it, and no target for another. */
export class Courier implements Duty {
  private readonly busy = new Set<string>();
  private readonly targets: TargetStore;

  constructor(private readonly venue: Venue) {
    this.targets = targetsIn(venue);
  }

  /** For messages that have just been queued. */
  setOut(): void {
    this.run(Date.now());
    this.venue.schedule.wakeBy(this.dueAt());
  }

  /** While a message is under way, the alarm stands behind it in case the hub goes down. */
  dueAt(): number | null {
    return earliest(this.waiting().map(({ id, retryAt }) => (this.busy.has(id) ? Date.now() + TIME_OUT : retryAt)));
  }

  run(now: number): void {
    for (const { id, retryAt } of this.waiting()) {
      if (retryAt > now || this.busy.has(id)) continue;
      this.busy.add(id);
      this.venue.ctx.waitUntil(this.deliverQueue(id));
    }
  }

  private waiting(): StoredTarget[] {
    return this.targets.list().filter(({ queued }) => queued > 0);
  }

  private async deliverQueue(id: string): Promise<void> {
    try {
      for (let isGoing = true; isGoing; ) {
        const [target, message] = [this.targets.find(id), this.targets.oldest(id)];
        if (!target || !message) break;
        const result = await post(target, message);
        this.record(target, message, result);
        isGoing = result.ok;
      }
      this.busy.delete(id);
      this.venue.schedule.plan();
    } catch (error) {
      // The standing alarm tries again. Planning anew here would retry at once, and go on doing so.
      this.busy.delete(id);
      logFailure("delivery_not_recorded", error);
    }
  }

  private record(target: StoredTarget, message: QueuedMessage, result: Result): void {
    const { targets } = this;
    const now = Date.now();
    const failures = result.ok ? 0 : target.failures + 1;
    const retryAt = result.ok ? 0 : now + Math.min(FIRST_RETRY * 2 ** (failures - 1), LONGEST_RETRY);
    this.venue.store.db.transaction(() => {
      if (result.ok) targets.dequeue(target.id, message.position);
      else if (now - message.queued > GIVE_UP_AFTER) targets.drop(target.id, message.position);
      targets.recordTry(target.id, { ...result, time: rfc3339(now) }, failures, retryAt);
    });
    if (!result.ok) log("warn", "delivery_failed", { target: target.id, status: result.status, failures });
  }
}

async function post({ url, secret }: StoredTarget, { id, body }: QueuedMessage): Promise<Result> {
  // Not AbortSignal.timeout: its timer cannot be cleared, and would keep the hub awake.
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), TIME_OUT);
  try {
    const headers = { "Content-Type": "application/json", ...(await signatureHeaders(secret, id, body)) };
    const response = await fetch(url, { method: "POST", headers, body, redirect: "manual", signal: abort.signal });
    await response.body?.cancel();
    const { ok, status } = response;
    const redirect = status >= 300 && status < 400 ? ", and redirects are not followed" : "";
    return { ok, status, detail: `Answered ${status}${redirect}` };
  } catch {
    // The runtime's own message can quote the URL, which for Slack is the secret.
    return {
      ok: false,
      status: null,
      detail: abort.signal.aborted ? "No answer within 10 seconds" : "Could not connect",
    };
  } finally {
    clearTimeout(timer);
  }
}
