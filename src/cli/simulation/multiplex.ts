import { MINUTE } from "../../common/time.ts";

export interface Screen {
  name: string;
  capacity: number;
  title: string;
  /** How much of the room tonight's show sells. */
  sold: number;
  /** How far into its cycle the room is when the simulation starts. */
  startsAtMinute: number;
}

export const SCREENS: Screen[] = [
  { name: "Grand Hall", capacity: 320, title: "The Lighthouse Keeper's Daughter", sold: 0.9, startsAtMinute: 17 },
  { name: "Screen Two", capacity: 180, title: "Midnight on Platform Nine", sold: 0.86, startsAtMinute: 70 },
  { name: "Studio", capacity: 64, title: "A Short History of Rain", sold: 1, startsAtMinute: 45 },
  { name: "Lounge", capacity: 90, title: "Paper Moons", sold: 0.7, startsAtMinute: 128 },
  { name: "Screen Five", capacity: 140, title: "The Long Way to Tuesday", sold: 0.55, startsAtMinute: 95 },
  { name: "Screen Six", capacity: 110, title: "Nine Kinds of Snow", sold: 0.62, startsAtMinute: 8 },
];

// The minutes of a cycle at which the film starts, it ends, the room is empty, and the next doors open.
const [STARTS, ENDS, EMPTIED, CYCLE] = [30, 125, 137, 150];

/** Other shows than tonight's draw smaller and differing crowds. */
const crowdOf = ({ capacity, sold }: Screen, show: number): number =>
  Math.round(capacity * sold * (1 - ((Math.abs(show) * 0.23) % 0.6)));

function shareInside(minute: number): number {
  const eased = (part: number) => part * part * (3 - 2 * part);
  if (minute < STARTS) return eased(minute / STARTS);
  if (minute < ENDS) return 1;
  return minute < EMPTIED ? 1 - eased((minute - ENDS) / (EMPTIED - ENDS)) : 0;
}

/** How many are in a room, some milliseconds from the start of the simulation. */
export function insideAt(screen: Screen, elapsed: number): number {
  const minutes = elapsed / MINUTE + screen.startsAtMinute;
  const show = Math.floor(minutes / CYCLE);
  return Math.round(crowdOf(screen, show) * shareInside(minutes - show * CYCLE));
}

/** A screen's nth show, where 0 is tonight's. */
export function showOf(
  screen: Screen,
  show: number,
  began: number,
): { title: string; start: number; minutes: number; sold: number } {
  const start = Math.floor(began / MINUTE + show * CYCLE + STARTS - screen.startsAtMinute) * MINUTE;
  const { title } = show % 2 === 0 ? screen : (SCREENS[(SCREENS.indexOf(screen) + 2) % SCREENS.length] as Screen);
  return {
    title,
    start,
    minutes: ENDS - STARTS,
    sold: Math.min(screen.capacity, Math.round(crowdOf(screen, show) * 1.03)),
  };
}
