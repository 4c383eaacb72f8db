// The reference multiplex: what its doors, ushers and timetable send in a day.

import { DAY, HOUR, MINUTE, SECOND } from "../../src/common/time.ts";
import { range } from "../figures.ts";

export const ROOMS = range(12).map((room) => room + 1);
export const CLICKED_ROOMS = [1, 2];
const SENSORS = 24;
const TAPS = 500;
const OPENS = 11 * HOUR;
export const SHIFT = { from: OPENS, to: OPENS + 12 * HOUR };

/** Five shows in each room, of 110 minutes, 144 minutes apart. */
const SHOW_EVERY = 144;
const startOf = (room: number, show: number) => OPENS + (room * 2 + 24 + show * SHOW_EVERY) * MINUTE;

export const showsOn = (midnight: number): object[] =>
  ROOMS.flatMap((room) =>
    range(5).map((show) => ({
      room,
      title: `Film ${room}`,
      start: midnight + startOf(room, show),
      minutes: 110,
      sold: 58,
    })),
  );

/** People come in the 29 minutes around a show's start, and leave in the 29 around its end: a fifth of the day. */
function movementAt(room: number, timeOfDay: number): { entered: number; exited: number } {
  const minute = Math.floor((timeOfDay - startOf(room, 0)) / MINUTE) + 24;
  const phase = minute >= 0 && minute < 5 * SHOW_EVERY ? minute % SHOW_EVERY : -1;
  return { entered: phase >= 0 && phase < 29 ? 1 : 0, exited: phase >= SHOW_EVERY - 29 ? 1 : 0 };
}

export interface Report {
  time: number;
  room: number;
  source: string;
  totalIn: number;
  totalOut: number;
  hasMovement: boolean;
}

/** Each sensor's totals, once a minute, on the `day`th day of its life. `spread` is how far apart the sensors report. */
export function reportsOn(midnight: number, day: number, spread: number): Report[] {
  return range(SENSORS).flatMap((sensor) => {
    const room = 1 + (sensor >> 1);
    let [totalIn, totalOut] = [day * 5 * 29, day * 5 * 29];
    return range(DAY / MINUTE).map((minute) => {
      const { entered, exited } = movementAt(room, minute * MINUTE);
      totalIn += entered;
      totalOut += exited;
      const time = midnight + minute * MINUTE + sensor * spread;
      return { time, room, source: `door-${sensor}`, totalIn, totalOut, hasMovement: entered + exited > 0 };
    });
  });
}

export const tapsOn = (midnight: number): { room: number; partySize: number; time: number; id: string }[] =>
  CLICKED_ROOMS.flatMap((room) =>
    range(TAPS).map((tap) => {
      const time = midnight + SHIFT.from + (tap * (SHIFT.to - SHIFT.from)) / TAPS + room * 7 * SECOND;
      return { room, partySize: tap % 2 ? -1 : 1, time, id: `${room}-${time}` };
    }),
  );
