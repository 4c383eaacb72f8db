import { DAY } from "../../common/time.ts";
import type { Database } from "./database.ts";

/** What Cloudflare's free plan allows in a day. */
export const FREE_PLAN = { requests: 100_000, rowsRead: 5_000_000, rowsWritten: 100_000 };
export type Use = typeof FREE_PLAN;
export const MEASURES = Object.keys(FREE_PLAN) as (keyof Use)[];

const STEPS_IN_A_LIMIT = 2000;
const NOTHING: Use = { requests: 0, rowsRead: 0, rowsWritten: 0 };

/**
 * The day's use, across hibernations. Saving it is a billed write, so it is saved in steps, and a hibernation
 * forgets the part of a step. Each waking starts at a random place in the step, so that what is forgotten
 * and what is saved early cancel out. It lives outside the tables, since it is no part of the venue's backup.
 */
export class Meter {
  private readonly phase = Math.random();
  /** Since this waking: what the database does not count for itself. */
  private readonly own = { requests: 0, rowsWritten: 0 };
  private day = -1;
  /** What was saved before this waking, and the readings from which this day counts. */
  private earlier = NOTHING;
  private origin = NOTHING;
  private saved = NOTHING;

  constructor(
    private readonly storage: DurableObjectStorage,
    private readonly db: Database,
  ) {}

  add(measure: keyof Meter["own"], amount: number): void {
    this.own[measure] += amount;
  }

  today(): Use {
    const recent = this.sinceOrigin();
    return eachOf((measure) => Math.round(this.earlier[measure] + recent[measure]));
  }

  /** Returns whether a step had been passed. */
  saveIfDue(): boolean {
    const recent = this.sinceOrigin();
    const rounded = eachOf((measure) => {
      const step = FREE_PLAN[measure] / STEPS_IN_A_LIMIT;
      return Math.floor(recent[measure] / step + this.phase) * step;
    });
    if (MEASURES.every((measure) => rounded[measure] === this.saved[measure])) return false;
    this.saved = rounded;
    this.add("rowsWritten", 1);
    this.storage.kv.put("usage", { day: this.day, ...eachOf((measure) => this.earlier[measure] + rounded[measure]) });
    return true;
  }

  private sinceOrigin(): Use {
    const { rowsRead, rowsWritten } = this.db.usage;
    const reading = { requests: this.own.requests, rowsRead, rowsWritten: rowsWritten + this.own.rowsWritten };
    const day = Math.floor(Date.now() / DAY);
    if (day !== this.day) {
      const stored = this.storage.kv.get<Use & { day: number }>("usage");
      this.earlier = stored?.day === day ? stored : NOTHING;
      this.origin = this.day < 0 ? NOTHING : reading;
      this.saved = NOTHING;
      this.day = day;
    }
    return eachOf((measure) => reading[measure] - this.origin[measure]);
  }
}

function eachOf(value: (measure: keyof Use) => number): Use {
  return { requests: value("requests"), rowsRead: value("rowsRead"), rowsWritten: value("rowsWritten") };
}
