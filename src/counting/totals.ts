// What a counter's running totals mean. A rise is people. Anything else gets every explanation that a door could
// have produced in the time, and the one that moves the count least is taken.

import { DAY, HOUR, MINUTE, SECOND } from "../common/time.ts";
import { LIMITS } from "../protocol/limits.ts";
import type { Crossings } from "./tally.ts";

/** A counter that watches one direction reports one total. */
export interface Totals {
  totalIn?: number;
  totalOut?: number;
}

/** What the hub remembers of a counter between readings. */
export interface Baseline extends Totals {
  /** The latest time that the counter has put on a reading. */
  time: number;
  /** When a reading with that time first arrived. */
  arrived: number;
  /** When the last reading arrived. */
  heard?: number;
  /** The totals that it last fell from, in case it goes back to them, and the time of that fall. */
  fell?: { from: Totals; time: number; hasMovedOn?: true };
}

export interface Advance {
  crossings: Crossings;
  time: number;
  baseline: Baseline;
  /** Another explanation would give quite another count. */
  isGuess: boolean;
  /** It rose too far to be people. */
  hasJumped?: boolean;
}

interface Explanation extends Crossings {
  totals: Totals;
  /** Set where the counter left its old totals behind. */
  from?: Totals;
  /** People whom a held total will swallow as the counter climbs back to it, in less out. */
  owed?: number;
}

type Direction = keyof Totals;
const DIRECTIONS: Direction[] = ["totalIn", "totalOut"];

/** Counters have 16 or 32 bits. Some leave the sign bit unused. */
const WRAPS = [2 ** 15, 2 ** 16, 2 ** 31, 2 ** 32];
const [BURST, PEOPLE_A_SECOND] = [50, 3];
/** A sensor that takes back a person or two has not restarted and then reached the very same totals. */
const SURE_DIP = 3;
const MOST_DISAGREEMENT = 5;

const net = ({ entered, exited }: Crossings): number => entered - exited;
const traffic = ({ entered, exited }: Crossings): number => entered + exited;
const mostIn = (ms: number): number => BURST + (PEOPLE_A_SECOND * Math.max(0, ms)) / SECOND;

/** What a reading adds to those before it, or null when a newer reading has already included it. */
export function advance(previous: Baseline | null, reading: Totals, time: number, now: number): Advance | null {
  const last = previous ?? { time, arrived: now };
  const most = mostIn(Math.max(time - last.time, now - (last.heard ?? last.arrived)));
  const change = new Comparison(last, reading, most);
  if (time < last.time) return advanceOlder(change, time, now);

  const explanations = change.explanations(time);
  const [likeliest = change.rebase()] = explanations;
  const outcomes = explanations.map((each) => net(each) - (each.owed ?? 0));
  const isGuess = explanations.length === 0 || Math.max(...outcomes) - Math.min(...outcomes) > MOST_DISAGREEMENT;
  const [least = likeliest] = explanations.toSorted((a, b) => Math.abs(net(a)) - Math.abs(net(b)));
  const { entered, exited, totals, from } = isGuess ? least : likeliest;

  // Some counters' clocks freeze while they go on counting. Moving their time along with ours
  // keeps new people from being filed before a later head count, where they would change nothing.
  const arrived = last.time === time ? last.arrived : now;
  const fell = from ? { from, time } : last.fell && entered + exited > 0 ? movedOn(last.fell) : last.fell;
  return {
    crossings: { entered, exited },
    time: Math.min(now, time + Math.max(0, now - arrived)),
    baseline: { ...totals, time, arrived, heard: now, fell },
    isGuess,
    hasJumped: explanations.length === 0 && traffic(change.rise()) > LIMITS.people,
  };
}

export const isSizeable = (crossings: Crossings): boolean => Math.abs(net(crossings)) > MOST_DISAGREEMENT;

/**
 * A rise does not say when its people passed. Returns the time by which a sizeable part of them will have, so that a later
 * head count holds them too. They are taken to pass evenly, unless the counter was away. No head count is exact to the minute.
 */
export function overlapOf(rise: Crossings, from: number, to: number, wasAway: boolean): number | undefined {
  if (!isSizeable(rise)) return undefined;
  const passing = wasAway ? 0 : ((to - from) * MOST_DISAGREEMENT) / Math.abs(net(rise));
  const time = Math.round(from + Math.max(MINUTE, passing));
  return time < to ? time : undefined;
}

const movedOn = (fell: NonNullable<Baseline["fell"]>): Baseline["fell"] => ({ ...fell, hasMovedOn: true });

/** A reading with an earlier time is a replay, unless it holds people who have not been counted. */
function advanceOlder(change: Comparison, time: number, now: number): Advance | null {
  const { last, reading } = change;
  const fell = last.fell && time < last.fell.time ? last.fell : undefined;
  const rise = change.fallen.length === 0 ? change.rise() : change.wrap();
  const isRise = rise !== undefined && traffic(rise) > 0 && change.fits(rise);
  const back = fell && fell.time - time <= HOUR ? change.back(time) : undefined;
  if (fell && back && !(isRise && traffic(rise) < traffic(back))) {
    const baseline = { ...last, fell: { ...fell, from: { ...fell.from, ...reading } } };
    return traffic(back) === 0 ? null : { crossings: back, time, baseline, isGuess: false };
  }
  // Otherwise the clock has stepped back, which it does by a time zone at most.
  if (!rise || traffic(rise) === 0 || last.time - time > DAY || (fell && !isRise)) return null;
  const wasPassedBefore = DIRECTIONS.some((way) => (fell?.from[way] ?? 0) > (reading[way] ?? Infinity));
  if (!isRise || wasPassedBefore) return { crossings: change.rebase(), time: now, baseline: last, isGuess: true };
  return { crossings: rise, time: now, baseline: { ...last, ...rise.totals, heard: now }, isGuess: false };
}

/** One reading against the baseline. Each method is one thing that a counter does. */
class Comparison {
  readonly fallen: Direction[];
  private readonly given: Direction[];
  private readonly held: Totals;

  constructor(
    readonly last: Baseline,
    readonly reading: Totals,
    private readonly most: number,
  ) {
    this.held = { totalIn: last.totalIn, totalOut: last.totalOut };
    this.given = DIRECTIONS.filter((way) => reading[way] !== undefined);
    this.fallen = this.given.filter((way) => this.gain(way) < 0);
  }

  /** The likeliest first. */
  explanations(time: number): Explanation[] {
    const back = this.back(time);
    if (this.fallen.length === 0) {
      const rise = this.rise();
      if (this.fits(rise)) return back && this.rivals(back, rise, time) ? [back, rise] : [rise];
      const other = back ?? this.dip();
      // A dip back across a wrap, which may then have been a blink.
      if (other?.owed) return [other, { ...other, owed: 0 }];
      const isSoonAfterFall = time - (this.last.fell?.time ?? -Infinity) <= HOUR;
      return other ? [other] : isSoonAfterFall || Math.max(rise.entered, rise.exited) > LIMITS.people ? [] : [rise];
    }
    const [wrap, dip] = [this.wrap(), this.dip()];
    if (dip && this.fallen.every((way) => this.gain(way) >= -SURE_DIP)) return [dip];
    const restarts = [this.restart(DIRECTIONS), this.restart(this.fallen)].filter((restart) => this.fits(restart));
    const zeroes = this.fallen.filter((way) => this.reading[way] === 0).length;
    // A restart zeroes both directions, and seldom comes just when both are about to wrap.
    const isAtTop = this.fallen.every((way) => wrapAbove(this.last[way]) - (this.last[way] ?? 0) <= 4 * BURST);
    const isOneWay = this.fallen.length < this.given.length;
    if (wrap && (isAtTop ? zeroes < this.given.length : isOneWay && zeroes === 0)) return [wrap];
    return [back, isAtTop ? wrap : undefined, ...restarts, dip, wrap].filter((each) => each !== undefined);
  }

  fits({ entered, exited }: Crossings, most = this.most): boolean {
    return Math.min(entered, exited) >= 0 && Math.max(entered, exited) <= Math.min(most, LIMITS.people);
  }

  rise(): Explanation {
    return this.explain((way) => this.gain(way));
  }

  wrap(): Explanation | undefined {
    const wrap = this.explain((way) => this.gain(way) + (this.gain(way) < 0 ? wrapAbove(this.last[way]) : 0));
    return this.fits(wrap) ? { ...wrap, from: {} } : undefined;
  }

  /** Going back to the totals that it fell from: the end of a blink, or a reading from before a restart. */
  back(time: number): Explanation | undefined {
    const { from = {}, time: fellAt = time } = this.last.fell ?? {};
    const ways = this.given.filter((way) => from[way] !== undefined);
    const back = this.explain((way) => {
      const [start = 0, end = 0] = [from[way] ?? this.last[way], this.reading[way]];
      return end - start + (end < start && this.last[way] === 0 && end > 0 ? wrapAbove(start) : 0);
    });
    if (ways.length === 0 || !this.fits(back, this.most + mostIn(Math.min(time - fellAt, DAY)))) return undefined;
    return { ...back, from: { ...from, ...this.heldIn(ways) } };
  }

  /** Nothing explains it, so counting goes on from here. */
  rebase(): Explanation {
    return { ...this.explain(() => 0), from: this.held };
  }

  /** The highest totals are held, so that climbing back to them counts nobody. */
  private dip(): Explanation | undefined {
    const drop = (way: Direction): number => {
      const gain = this.gain(way);
      return gain > this.most ? wrapAbove(this.reading[way]) - gain : Math.max(0, -gain);
    };
    const ways = this.given.filter((way) => drop(way) > 0);
    const isDip = (way: Direction) => drop(way) <= this.most && drop(way) < (this.reading[way] ?? 0);
    const dip = this.explain((way) => (drop(way) > 0 ? 0 : this.gain(way)));
    if (ways.length === 0 || !ways.every(isDip)) return undefined;
    return { ...dip, totals: { ...dip.totals, ...this.heldIn(ways) }, owed: drop("totalIn") - drop("totalOut") };
  }

  private restart(ways: Direction[]): Explanation {
    const known = ways.filter((way) => this.last[way] !== undefined);
    const restart = this.explain((way) => (known.includes(way) ? (this.reading[way] ?? 0) : this.gain(way)));
    const zeroed = Object.fromEntries(known.map((way) => [way, this.reading[way] ?? 0]));
    return { ...restart, totals: { ...restart.totals, ...zeroed }, from: this.heldIn(known) };
  }

  /** After a true restart, a counter will in time pass its old totals. That is no going back. */
  private rivals(back: Explanation, rise: Explanation, time: number): boolean {
    const [isRecent, isStill] = [time - (this.last.fell?.time ?? 0) <= HOUR, !this.last.fell?.hasMovedOn];
    const isLeap = traffic(rise) > BURST && traffic(rise) > 4 * traffic(back);
    return traffic(rise) > 0 && ((isRecent && isStill) || ((isRecent || isStill) && isLeap));
  }

  private gain(way: Direction): number {
    const value = this.reading[way];
    return value === undefined ? 0 : value - (this.last[way] ?? value);
  }

  private heldIn(ways: Direction[]): Totals {
    return Object.fromEntries(ways.map((way) => [way, this.last[way]]));
  }

  private explain(people: (way: Direction) => number): Explanation {
    const counted = (way: Direction) => (this.given.includes(way) && this.last[way] !== undefined ? people(way) : 0);
    return { entered: counted("totalIn"), exited: counted("totalOut"), totals: { ...this.held, ...this.reading } };
  }
}

function wrapAbove(total = 0): number {
  return WRAPS.find((wrap) => wrap > total) ?? Infinity;
}
