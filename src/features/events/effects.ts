import { headCount, isHeadCount, party, reversed, type Step } from "../../counting/tally.ts";
import { advance, type Baseline, type Totals } from "../../counting/totals.ts";
import type { IncomingEvent } from "../../intake/event.ts";
import { remark } from "../../protocol/advice.ts";
import type { Remark } from "../../protocol/index.ts";
import { LIMITS } from "../../protocol/limits.ts";
import { quote } from "../../protocol/problem.ts";
import { roomKey } from "../../protocol/room-key.ts";
import { isAssigned, roomOfTotals, type StoredSource } from "../sources/store.ts";

/** What an event amounts to, given what is known of its source. */
export type Effect =
  | { step: Step; time: number; reading?: Totals; baseline?: Baseline; warning?: Remark }
  | { step: null; isRepeat: boolean; warning?: Remark };

export function effectOf(event: IncomingEvent, source: StoredSource | null, time: number, now: number): Effect {
  const { count } = event;
  if ("occupation" in count) return { step: headCount(count.occupation, event.exported?.drift), time };
  if ("partySize" in count) return { step: party(count.partySize), time };
  if ("in" in count || "out" in count) {
    if (source?.baseline) {
      const reason = `Source ${quote(event.source)} sends running totals, so its flows are not counted as well.`;
      return { step: null, isRepeat: false, warning: remark("flows_ignored", reason) };
    }
    return { step: { kind: "flow", entered: count.in ?? 0, exited: count.out ?? 0 }, time };
  }

  const reading = count as Totals;
  const advanced = advance(source?.baseline ?? null, reading, time, now);
  if (!advanced) return { step: null, isRepeat: true };
  const { crossings, baseline } = advanced;
  const effect = { time: advanced.time, reading, baseline };
  if (Math.max(crossings.entered, crossings.exited) <= LIMITS.people) {
    return { ...effect, step: { kind: "totals", ...crossings } };
  }
  // Refusing it would refuse every later reading too, since each would be as far from the old baseline.
  const warning = remark(
    "totals_jumped",
    `Source ${quote(event.source)} jumped by more than ${LIMITS.people}, so the reading was taken as a new baseline and not counted.`,
  );
  return { ...effect, step: { kind: "totals", entered: 0, exited: 0 }, warning };
}

export interface Door {
  into: string | null;
  outOf: string | null;
}

/** An assignment wins over the room that an event or its URL names. */
export function doorOf(event: IncomingEvent, source: StoredSource | null): Door {
  return source && isAssigned(source) ? source : { into: event.room, outOf: null };
}

/** Whether a counter that has no assignment now names another room, where its baseline may mean nothing. */
export function hasMoved(source: StoredSource, { into }: Door): boolean {
  const before = roomOfTotals(source);
  return before !== null && into !== null && roomKey(before) !== roomKey(into);
}

/** The step for each side of a door. A head count says nothing of the other side. */
export function stepsThrough({ into, outOf }: Door, step: Step): { room: string; step: Step }[] {
  const steps = into === null ? [] : [{ room: into, step }];
  return outOf === null || isHeadCount(step) ? steps : [...steps, { room: outOf, step: reversed(step) }];
}

/** A log spells an event by its effect, which need not be how it was first sent. So this one matches any other. */
export const EXPORTED = "exported";

/** Equal for two deliveries of one event, however each was spelled. */
export function fingerprintOf({ room, count, time, exported }: IncomingEvent): string {
  if (exported) return EXPORTED;
  const isFlow = "in" in count || "out" in count;
  return JSON.stringify([room && roomKey(room), isFlow ? { in: 0, out: 0, ...count } : count, time]);
}
