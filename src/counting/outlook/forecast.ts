// Each model is tried on the last four weeks. The one that would have done better forecasts, and its errors give the range.

import { DAY } from "../../common/time.ts";
import { byProfile } from "./profile.ts";
import { byProgramme, type Screening } from "./programme.ts";
import { POINTS_A_DAY, type Predict, type Series, valueAt } from "./series.ts";
import { quantile, type Range, rangeOf, sum } from "./statistics.ts";

export const POINTS_AHEAD = 12;
const DAYS_TRIED = 28;
/** The first of those days needs six weeks behind it. */
export const LOOKS_BACK = (DAYS_TRIED + 43) * DAY;
const FEWEST_DAYS = 8;

/** Errors grow with a crowd, though more slowly than it. */
const scaleOf = (expected: number): number => Math.sqrt(expected + 1);

function trials(
  series: Series,
  origins: number[],
  predict: Predict,
  ahead: number,
): { expected: number; error: number }[] {
  return origins.flatMap((origin) => {
    const truth = valueAt(series, origin + ahead);
    const expected = truth === undefined ? undefined : predict(origin, valueAt(series, origin) ?? 0, origin + ahead);
    return truth === undefined || expected === undefined ? [] : { expected, error: truth - expected };
  });
}

/** The next twelve points after `now`, which is in points too. None with too little history. */
export function forecast(series: Series, shows: Screening[], now: number, count: number): Range[] {
  const last = Math.floor(now);
  if (last - series.first < FEWEST_DAYS * POINTS_A_DAY) return [];
  const first = Math.max(series.first, last - DAYS_TRIED * POINTS_A_DAY);
  const origins = Array.from({ length: last - first }, (_, index) => first + index);

  const meanError = (predict: Predict) => {
    const errors = trials(series, origins, predict, POINTS_AHEAD / 2).map(({ error }) => Math.abs(error));
    return errors.length < POINTS_A_DAY ? Infinity : sum(errors) / errors.length;
  };
  const [usual, programmed] = [byProfile(series, origins), byProgramme(series, shows)];
  // A timetable that has run out says nothing of tonight.
  const isKeptUp = shows.some(({ end }) => end > now);
  const predict = isKeptUp && meanError(programmed) < meanError(usual) ? programmed : usual;

  return Array.from({ length: POINTS_AHEAD }, (_, index) => {
    const value = predict(now, count, last + index + 1) ?? count;
    // An empty room at night is no guide to a full one, nor the other way round.
    const all = trials(series, origins, predict, index + 1);
    const alike = all.filter(({ expected }) => expected >= 1 === value >= 1);
    const errors = (alike.length >= 20 ? alike : all).map(({ expected, error }) => error / scaleOf(expected));
    const tail = value >= 1 ? 0.065 : 0.1;
    return rangeOf(
      value,
      value + quantile(errors, tail) * scaleOf(value),
      value + quantile(errors, 1 - tail) * scaleOf(value),
    );
  });
}
