import { HOUR } from "../common/time.ts";
import { apply, EMPTY, isHeadCount, type Step, type Tally } from "./tally.ts";

/** How long people may be shown inside with no movement and no head count. */
export const OLD_AFTER = 6 * HOUR;

/** The source of what the hub logs after a show: a head count, or where the audience was not seen to leave, no movement. */
export const WRITE_OFF = "write-off";

/** What a room's events say of how far its count can be trusted. Like the count, it is a fold of the log. */
export interface Marks {
  /** The last head count or movement. */
  movedAt?: number;
  /** The last head count. The marks below are all from after it. */
  countedAt?: number;
  isNegative?: true;
  oldSince?: number;
  isOverrun?: true;
  guess?: { since: number; source?: string; isOverlap?: true };
  /** The part of the drift that came with imports, and so raises no doubt. */
  importedDrift?: number;
  /** When the newest event arrived, if it was imported. An import's age raises no doubt either. */
  importedAt?: number;
}

export interface Standing extends Tally {
  marks: Marks;
}

export const UNCOUNTED: Standing = { ...EMPTY, marks: {} };

export interface Occurrence {
  time: number;
  arrived: number;
  step: Step;
  source: string | null;
  /** Another reading of the same report would have given quite another count. */
  isGuess?: boolean;
  /** A head count after this time has seen some of the same people. */
  overlapsFrom?: number;
  isImported?: boolean;
}

export function standingAfter(before: Standing, occurrence: Occurrence): Standing {
  const { occupation, drift } = apply(before, occurrence.step);
  const marks = occurrence.isImported ? afterImported(before, occurrence, drift) : afterReported(before, occurrence);
  return { occupation, drift, marks };
}

function afterReported(before: Standing, { time, step, source, isGuess, overlapsFrom }: Occurrence): Marks {
  // Nobody has counted the room, so what is known of its clickers and clocks still holds.
  if (source === WRITE_OFF && isHeadCount(step)) return { movedAt: time, countedAt: before.marks.countedAt };
  if (source === WRITE_OFF) return { ...before.marks, oldSince: before.marks.oldSince ?? time, isOverrun: true };
  const marks: Marks = isHeadCount(step) ? { movedAt: time, countedAt: time } : { ...before.marks };
  if (isHeadCount(step)) {
    if (step.occupation === 0 && step.drift > 0) marks.isNegative = true;
  } else if (step.entered + step.exited > 0) {
    const oldAt = (marks.movedAt ?? time) + OLD_AFTER;
    if (before.occupation > 0 && oldAt <= time) marks.oldSince ??= oldAt;
    marks.movedAt = Math.max(time, marks.movedAt ?? time);
  }
  if (isGuess) marks.guess ??= { since: time, source: source ?? undefined };
  if ((marks.countedAt ?? 0) > (overlapsFrom ?? Infinity))
    marks.guess ??= { since: time, source: source ?? undefined, isOverlap: true };
  return marks;
}

function afterImported(before: Standing, { time, arrived, step }: Occurrence, drift: number): Marks {
  const marks = isHeadCount(step) ? { countedAt: time } : before.marks;
  const importedDrift = isHeadCount(step) ? drift : (before.marks.importedDrift ?? 0) + drift - before.drift;
  return { ...marks, movedAt: arrived, importedAt: arrived, importedDrift };
}
