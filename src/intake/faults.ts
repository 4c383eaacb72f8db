import { Problem } from "../problem.ts";
import type { RowError } from "../protocol.ts";
import type { Place } from "./event.ts";

export interface Fault {
  place: Place;
  problem: Problem;
}

const MOST_LISTED = 100;

export function describe({ place, problem }: Fault): string {
  return `${place.unit} ${place.number}: ${problem.message}`;
}

export function toRowErrors(faults: Fault[]): RowError[] {
  return faults
    .map(({ place, problem }) => ({ row: place.number, detail: problem.message }))
    .sort((a, b) => a.row - b.row);
}

/** Refuses a whole request for the faults in its rows, if there are any. */
export function refuseFor(faults: Fault[]): void {
  const [first] = faults.toSorted((a, b) => a.place.number - b.place.number);
  if (!first) return;
  const others = faults.length > 1 ? ` (and ${faults.length - 1} more)` : "";
  throw new Problem(first.problem.status, describe(first) + others, {
    errors: toRowErrors(faults).slice(0, MOST_LISTED),
  });
}
