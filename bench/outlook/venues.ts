// Made-up rooms, as the quarter hours of people who really came and went.

import type { Screening } from "../../src/counting/outlook/programme.ts";
import { range } from "../figures.ts";

export const SLOTS_A_DAY = 96;

export interface Room {
  entered: number[];
  exited: number[];
  shows: Screening[];
}

export class Dice {
  constructor(private state: number) {}

  /** A multiplicative congruential generator, from 0 up to 1. */
  next(): number {
    this.state = ((this.state % 2_147_483_646) + 1) * 48_271;
    this.state %= 2_147_483_647;
    return this.state / 2_147_483_647;
  }

  /** A factor around 1. */
  swing(spread: number): number {
    return Math.exp(spread * Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next()));
  }

  /** How many of some people do something that each does with a chance. */
  some(people: number, chance: number): number {
    let those = 0;
    for (let person = 0; person < people; person++) if (this.next() < chance) those++;
    return those;
  }
}

function emptyRoom(days: number): Room & { visit(from: number, to: number): void } {
  const [entered, exited] = [Array<number>(days * SLOTS_A_DAY).fill(0), Array<number>(days * SLOTS_A_DAY).fill(0)];
  const count = (slots: number[], at: number) => slots.splice(Math.floor(at), 1, (slots[Math.floor(at)] ?? 0) + 1);
  const visit = (from: number, to: number) => void [count(entered, from), count(exited, to)];
  return { entered, exited, shows: [], visit };
}

/** Open from 08:00 to 23:00, with a lunchtime and an evening crowd that stay about two hours. Days and weeks differ. */
export function foyer(dice: Dice, days: number, entriesADay: number): Room {
  const room = emptyRoom(days);
  const weekdays = range(7).map(() => dice.swing(0.25));
  let season = 1;
  for (const day of range(days)) {
    season = season ** 0.9 * dice.swing(0.05);
    const [lunch, evening] = [dice.swing(0.2), dice.swing(0.2)];
    for (const _ of range(
      Math.round((entriesADay * (weekdays[day % 7] ?? 1) * season * dice.swing(0.12) * (lunch + evening)) / 2),
    )) {
      const peak = dice.next() < lunch / (lunch + evening) ? 12.5 : 18.5;
      const hour = Math.max(8, Math.min(22, peak + (8 * (dice.next() + dice.next() - 1)) / 2));
      room.visit((day * 24 + hour) * 4, (day * 24 + Math.min(23, hour + 1.8 * dice.swing(0.5))) * 4);
    }
  }
  return room;
}

/** Four shows a day. Each week brings a new title, with its own length, times and draw. */
export function auditorium(dice: Dice, days: number, knowsTickets: boolean): Room {
  const room = emptyRoom(days);
  for (const week of range(Math.ceil(days / 7))) {
    const [hours, first, draw] = [1.5 + dice.next() * 0.8, 11 + dice.next() * 1.5, 70 * dice.swing(0.45)];
    for (const day of range(7)
      .map((each) => week * 7 + each)
      .filter((each) => each < days)) {
      for (const [index, share] of [0.4, 0.7, 1.4, 1].entries()) {
        const start = (day * 24 + first + index * (hours + 0.65)) * 4;
        const end = start + hours * 4;
        const sold = Math.round(draw * share * ((day + 3) % 7 >= 5 ? 1.5 : 1) * dice.swing(0.25));
        for (const _ of range(dice.some(sold, 0.92)))
          room.visit(start - 1.7 + 1.1 * (dice.next() + dice.next()), end + dice.next() * 0.5);
        room.shows.push({
          title: `Week ${week}`,
          doors: start / 2 - 1,
          start: start / 2,
          end: end / 2,
          sold: knowsTickets ? sold : null,
        });
      }
    }
  }
  return room;
}

/** How many are inside at the end of each quarter hour. */
export function insideOf({ entered, exited }: Pick<Room, "entered" | "exited">, resetsAt = 0): number[] {
  let inside = 0;
  return entered.map((people, slot) => {
    inside = Math.max(0, (slot % SLOTS_A_DAY === resetsAt ? 0 : inside) + people - (exited[slot] ?? 0));
    return inside;
  });
}
