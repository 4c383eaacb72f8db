// How many are really inside, where the doors miss more one way than the other. Each head count shows what the
// crossings before it should have come to, and from those the room's ratio of exits to entries is learned.

import { DAY } from "../../common/time.ts";
import { median, quantile, type Range, rangeOf, sum } from "./statistics.ts";

export const LEARNS_FROM = 28 * DAY;
const FEWEST_DAYS = 7;
/** Misses that cancel leave no imbalance to learn from. */
const UNSEEN_SHARE = 0.05;

interface Flow {
  in: number;
  out: number;
}

/** The part of a stretch that an estimate needs. */
export interface Traffic extends Flow {
  start: number;
  counted: (Flow & { occupation: number }) | null;
}

/** The crossings between two head counts, and by how much those say that the room filled. */
interface Closed extends Flow {
  rise: number;
}

export interface Estimate extends Range {
  outPerIn: number;
}

function closedDays(traffic: Traffic[]): { days: Closed[][]; opening: number; since: Flow[] } {
  const days = new Map<number, Closed[]>();
  let opening: number | undefined;
  let since: Flow[] = [];
  for (const { start, counted, ...flow } of traffic) {
    since.push(counted ?? flow);
    if (!counted) continue;
    const closed = {
      in: sum(since.map((each) => each.in)),
      out: sum(since.map((each) => each.out)),
      rise: counted.occupation - (opening ?? 0),
    };
    const day = Math.floor(start / DAY);
    if (opening !== undefined && closed.in + closed.out > 0) days.set(day, [...(days.get(day) ?? []), closed]);
    [opening, since] = [counted.occupation, [{ in: flow.in - counted.in, out: flow.out - counted.out }]];
  }
  return { days: [...days.values()], opening: opening ?? 0, since };
}

/** One, unless the days agree on something else. Odd days, such as one with a dead sensor, are clipped. */
function learnRatio(days: Flow[]): number {
  const ratios = days.map((day) => Math.log(day.out / day.in));
  const middle = median(ratios);
  const reach = 3.5 * median(ratios.map((ratio) => Math.abs(ratio - middle)));
  const clipped = ratios.map((ratio) => Math.max(middle - reach, Math.min(middle + reach, ratio)));
  const weights = days.map((day) => day.in / sum(days.map((each) => each.in)));
  const mean = sum(clipped.map((ratio, index) => ratio * (weights[index] ?? 0)));
  const standardError = Math.hypot(...clipped.map((ratio, index) => (ratio - mean) * (weights[index] ?? 0)));
  return Math.abs(mean) > 2.5 * standardError && Math.abs(mean) > 1e-9 ? Math.exp(mean) : 1;
}

/** Null with too few days that were closed by a head count, and for a room whose doors count one way only. */
export function estimate(traffic: Traffic[], occupation: number): Estimate | null {
  const { days, opening, since } = closedDays(traffic);
  const balanced = days
    .map((closed) => ({ in: sum(closed.map((each) => each.in - each.rise)), out: sum(closed.map((each) => each.out)) }))
    .filter((day) => day.in > 0 && day.out > 0);
  if (balanced.length < FEWEST_DAYS) return null;

  // The direction that counts fewer is the one that misses more.
  const outPerIn = learnRatio(balanced);
  const net = (flow: Flow) => flow.in * Math.max(1, outPerIn) - flow.out / Math.min(1, outPerIn);
  const value = outPerIn === 1 ? occupation : since.reduce((inside, flow) => Math.max(0, inside + net(flow)), opening);

  const errors = days.flat().map((closed) => Math.abs(net(closed) - closed.rise) / Math.sqrt(closed.in + closed.out));
  const spread = quantile(errors, 0.9) * Math.sqrt(sum(since.map((flow) => flow.in + flow.out)));
  const unseen = spread > 0 ? UNSEEN_SHARE * value : 0;
  return { ...rangeOf(value, value - spread, value + spread + unseen), outPerIn };
}
