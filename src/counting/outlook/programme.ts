import { isWeekend, POINTS_A_DAY, type Predict, type Series, valueAt } from "./series.ts";
import { median, sum } from "./statistics.ts";

/** A show, with its times in points. */
export interface Screening {
  title: string;
  doors: number;
  start: number;
  end: number;
  sold: number | null;
}

const FEWEST_SHOWS = 5;
/** Latecomers arrive, and an audience leaves, within about ten minutes. */
const TEN_MINUTES = 1 / 3;

/** How much of its audience a show has inside at a point. */
function shareInside({ doors, start, end }: Screening, point: number): number {
  const between = (from: number, to: number) => Math.max(0, Math.min(1, (point - from) / (to - from)));
  return between(doors, start + TEN_MINUTES) - between(end, end + TEN_MINUTES);
}

/** Each show's audience: its tickets times the share that has been turning up, or else what like shows drew. */
export function byProgramme(series: Series, shows: Screening[]): Predict {
  const attended = shows.flatMap((show) => {
    const middle = Math.round((show.start + show.end) / 2);
    const audience = middle > show.start && middle < show.end ? valueAt(series, middle) : undefined;
    return audience === undefined ? [] : { ...show, audience, middle };
  });
  type Attended = (typeof attended)[number];

  const usualAt = ({ start }: Screening, known: Attended[]): number => {
    const hoursApart = (other: Attended) =>
      Math.abs(((((other.start - start) % POINTS_A_DAY) + 72) % POINTS_A_DAY) - 24) / 2;
    const alike = known.filter((other) => hoursApart(other) <= 1.5 && isWeekend(other.start) === isWeekend(start));
    return median((alike.length > 1 ? alike : known).slice(-20).map(({ audience }) => audience));
  };
  const expected = new Map<string, number | undefined>();
  const expect = (show: Screening, known: Attended[]): number | undefined => {
    if (known.length < FEWEST_SHOWS) return undefined;
    const ticketed = known.filter(({ sold }) => sold).slice(-30);
    if (show.sold !== null)
      return (
        show.sold * (ticketed.length > 0 ? median(ticketed.map(({ audience, sold }) => audience / (sold ?? 1))) : 1)
      );
    const usual = usualAt(show, known);
    const own = known.filter(({ title }) => title === show.title).slice(-5);
    // Half a usual show is thrown in, so that one odd house does not speak for a title.
    const draw =
      (sum(own.map(({ audience }) => audience)) + usual / 2 + 1) /
      (sum(own.map((other) => usualAt(other, known))) + usual / 2 + 1);
    return usual * draw;
  };
  const audienceOf = (show: Screening, origin: number): number | undefined => {
    const known = attended.findLastIndex(({ middle }) => middle <= origin) + 1;
    const key = `${show.start} ${known}`;
    return (expected.has(key) ? expected : expected.set(key, expect(show, attended.slice(0, known)))).get(key);
  };

  const running = new Map<number, Screening[]>();
  return (origin, count, target) => {
    if (!running.has(target))
      running.set(
        target,
        shows.filter((show) => shareInside(show, target) > 0),
      );
    let inside = (attended[FEWEST_SHOWS - 1]?.middle ?? Infinity) <= origin ? 0 : Number.NaN;
    for (const show of running.get(target) ?? []) {
      // Once an audience is seated, it has been counted.
      const audience = shareInside(show, origin) === 1 ? count : audienceOf(show, origin);
      inside += (audience ?? Number.NaN) * shareInside(show, target);
    }
    return Number.isNaN(inside) ? undefined : inside;
  };
}
