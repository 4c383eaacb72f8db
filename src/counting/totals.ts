import type { Crossings } from "./tally.ts";

/** A counter that watches one direction reports one total. */
export interface Totals {
  totalIn?: number;
  totalOut?: number;
}

/** What the hub remembers of a counter between readings. */
export interface Baseline extends Totals {
  /** The counter's own time on its newest reading. */
  time: number;
  /** When a reading with that time first arrived. */
  arrived: number;
}

export interface Advance {
  crossings: Crossings;
  time: number;
  baseline: Baseline;
}

const DIRECTIONS = ["totalIn", "totalOut"] as const;

/** What a reading adds to those before it, or null when a newer reading has already included it. */
export function advance(previous: Baseline | null, reading: Totals, time: number, now: number): Advance | null {
  if (previous && time < previous.time) return null;

  const restarted = DIRECTIONS.some((name) => (reading[name] ?? Infinity) < (previous?.[name] ?? 0));
  const before = (name: keyof Totals) => (restarted && previous?.[name] !== undefined ? 0 : previous?.[name]);
  const rise = (name: keyof Totals) => {
    const value = reading[name];
    return value === undefined ? 0 : value - (before(name) ?? value);
  };

  // Some counters' clocks freeze while they go on counting. Moving their time along with ours
  // keeps new people from being filed before a later head count, where they would change nothing.
  const arrived = previous?.time === time ? previous.arrived : now;
  return {
    crossings: { entered: rise("totalIn"), exited: rise("totalOut") },
    time: Math.min(now, time + Math.max(0, now - arrived)),
    baseline: {
      totalIn: reading.totalIn ?? before("totalIn"),
      totalOut: reading.totalOut ?? before("totalOut"),
      time,
      arrived,
    },
  };
}
