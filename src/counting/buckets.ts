import { rfc3339 } from "../common/time.ts";
import type { Bucket } from "../protocol/index.ts";
import { isHeadCount, type Step, type Tally } from "./tally.ts";

export interface Period {
  from: number;
  to: number;
  stepMs: number;
}

export interface Moment {
  time: number;
  step: Step;
  after: Tally;
}

export function bucketCount({ from, to, stepMs }: Period): number {
  return Math.ceil((to - from) / stepMs);
}

/** Sums up a room's moments, given in time order. Those before the period only set its opening count. */
export function toBuckets(
  moments: Iterable<Moment>,
  period: Period,
  capacityAt: (time: number) => number | null,
): Bucket[] {
  const buckets: Bucket[] = [];
  let count: number | null = null;
  const openUpTo = (length: number) => {
    while (buckets.length < length) {
      const start = period.from + buckets.length * period.stepMs;
      buckets.push({
        time: rfc3339(start),
        min: count,
        max: count,
        last: count,
        in: 0,
        out: 0,
        capacity: capacityAt(start),
      });
    }
  };

  for (const { time, step, after } of moments) {
    if (time >= period.to) break;
    const position = (time - period.from) / period.stepMs;
    // A count replaced at the very start of a bucket never held during it.
    if (position === buckets.length) count = after.occupation;
    openUpTo(Math.floor(position) + 1);
    count = after.occupation;

    const bucket = buckets.at(-1);
    if (!bucket) continue;
    bucket.min = Math.min(bucket.min ?? count, count);
    bucket.max = Math.max(bucket.max ?? count, count);
    bucket.last = count;
    if (isHeadCount(step)) continue;
    bucket.in += step.entered;
    bucket.out += step.exited;
  }
  openUpTo(bucketCount(period));
  return buckets;
}
