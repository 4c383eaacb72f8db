export interface Tally {
  occupation: number;
  drift: number;
}

export const EMPTY: Tally = { occupation: 0, drift: 0 };

export interface Crossings {
  entered: number;
  exited: number;
}

/** `carried` stands for everything before it that retention has pruned. */
export type HeadCount = Tally & { kind: "headCount" | "carried" };
export type Movement = Crossings & { kind: "party" | "flow" | "totals" };

/** What one event does to one room. */
export type Step = HeadCount | Movement;

export function isHeadCount(step: Step): step is HeadCount {
  return step.kind === "headCount" || step.kind === "carried";
}

/** A room stops at zero, and what that floor swallows is kept as drift. */
function floored(occupation: number, drift: number): Tally {
  return { occupation: Math.max(0, occupation), drift: drift + Math.max(0, -occupation) };
}

export function headCount(inside: number, drift = 0): HeadCount {
  return { kind: "headCount", ...floored(inside, drift) };
}

export function party(size: number): Movement {
  return { kind: "party", entered: Math.max(0, size), exited: Math.max(0, -size) };
}

/** The same crossings as seen from the other side of the door. */
export function reversed(movement: Movement): Movement {
  return { kind: movement.kind, entered: movement.exited, exited: movement.entered };
}

export function apply(tally: Tally, step: Step): Tally {
  if (isHeadCount(step)) return { occupation: step.occupation, drift: step.drift };
  return floored(tally.occupation + step.entered - step.exited, tally.drift);
}
