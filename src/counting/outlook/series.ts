import { MINUTE } from "../../common/time.ts";

export const HALF_HOUR = 30 * MINUTE;
export const POINTS_A_DAY = 48;

/**
 * A room's count at each half hour of the venue's clock, up to now. A point's number is the half hours since 1970 on
 * that clock, so the same time yesterday is always 48 before.
 */
export interface Series {
  first: number;
  values: number[];
}

export const valueAt = ({ first, values }: Series, point: number): number | undefined => values[point - first];

/** 1 January 1970 was a Thursday. */
export const isWeekend = (point: number): boolean => (Math.floor(point / POINTS_A_DAY) + 3) % 7 >= 5;

/** What a model expects at the point `target`, from what was known at `origin`, when the room held `count`. */
export type Predict = (origin: number, count: number, target: number) => number | undefined;
