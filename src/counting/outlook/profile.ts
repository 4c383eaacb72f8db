import { isWeekend, POINTS_A_DAY, type Predict, type Series, valueAt } from "./series.ts";
import { median, sum } from "./statistics.ts";

const SHARES = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1];

/** The usual count: the mean of two medians, of the last 6 same weekdays and of the last 5 days of the same kind. */
function profileOf(series: Series): (point: number) => number | undefined {
  const known = new Map<number, number | undefined>();
  const usual = (point: number) => {
    const earlier = (days: number[]) => days.flatMap((back) => valueAt(series, point - back * POINTS_A_DAY) ?? []);
    const alike = Array.from({ length: 21 }, (_, back) => back + 1).filter(
      (back) => isWeekend(point - back * POINTS_A_DAY) === isWeekend(point),
    );
    const medians = [earlier([7, 14, 21, 28, 35, 42]), earlier(alike.slice(0, 5))]
      .filter((values) => values.length > 0)
      .map(median);
    return medians.length > 0 ? sum(medians) / medians.length : undefined;
  };
  return (point) => (known.has(point) ? known : known.set(point, usual(point))).get(point);
}

/** The usual count, plus as much of today's gap from it as has lasted that long before. */
export function byProfile(series: Series, origins: number[]): Predict {
  const profile = profileOf(series);
  const gapAt = (point: number) => (valueAt(series, point) ?? Number.NaN) - (profile(point) ?? Number.NaN);
  const shares = new Map<number, number>();
  const learnShare = (ahead: number) => {
    const pairs = origins
      .map((origin) => [gapAt(origin), gapAt(origin + ahead)] as const)
      .filter(([now, then]) => now !== 0 && !Number.isNaN(now + then));
    const errors = SHARES.map((share) => pairs.reduce((total, [now, then]) => total + Math.abs(then - share * now), 0));
    return SHARES[errors.indexOf(Math.min(...errors))] ?? 0;
  };
  return (origin, count, target) => {
    // The present may lie between two points.
    const [before, after, usual] = [profile(Math.floor(origin)), profile(Math.ceil(origin)), profile(target)];
    if (before === undefined || after === undefined || usual === undefined) return undefined;
    const ahead = Math.max(1, Math.round(target - origin));
    if (!shares.has(ahead)) shares.set(ahead, learnShare(ahead));
    return Math.max(0, usual + (shares.get(ahead) ?? 0) * (count - before - (after - before) * (origin % 1)));
  };
}
