import { setTimeout as sleep } from "node:timers/promises";
import type { CountEvent, HubClient, Movie } from "../../client/node.ts";
import { HOUR, MINUTE, SECOND } from "../../common/time.ts";

interface Screen {
  name: string;
  capacity: number;
  title: string;
  /** How much of the room tonight's show sells. */
  sold: number;
  /** How far into its cycle the room is when the simulation starts. */
  startsAtMinute: number;
}

const SCREENS: Screen[] = [
  { name: "Grand Hall", capacity: 320, title: "The Lighthouse Keeper's Daughter", sold: 0.9, startsAtMinute: 17 },
  { name: "Screen Two", capacity: 180, title: "Midnight on Platform Nine", sold: 0.86, startsAtMinute: 70 },
  { name: "Studio", capacity: 64, title: "A Short History of Rain", sold: 1, startsAtMinute: 45 },
  { name: "Lounge", capacity: 90, title: "Paper Moons", sold: 0.7, startsAtMinute: 128 },
];

// The minutes of a cycle at which the doors have filled the room, the film ends, the room is empty, and the next begins.
const [FILLED, ENDS, EMPTIED, CYCLE] = [30, 125, 137, 150];

function shareInside(minute: number): number {
  const eased = (part: number) => part * part * (3 - 2 * part);
  if (minute < FILLED) return eased(minute / FILLED);
  if (minute < ENDS) return 1;
  return minute < EMPTIED ? 1 - eased((minute - ENDS) / (EMPTIED - ENDS)) : 0;
}

/** A made-up evening at a cinema, sent through the public API as door counters would send it. */
export class Evening {
  private readonly start = Date.now();
  private readonly rooms: (Screen & { room: string; inside: number | null })[];

  constructor(
    private readonly client: HubClient,
    rooms: string[],
  ) {
    this.rooms = rooms.map((room, index) => ({ ...(SCREENS[index % SCREENS.length] as Screen), room, inside: null }));
  }

  /** Names, capacities and movies. It takes an admin. */
  async furnish(prefix = ""): Promise<void> {
    const { client } = this;
    const { movies } = await client.request<{ movies: Movie[] }>("/resources/movies");
    for (const { room, name, capacity, title } of this.rooms) {
      const known = movies.find((movie) => movie.title === title);
      const movie = known ?? (await client.request<Movie>("/resources/movies", { method: "POST", body: { title } }));
      const body = { name: prefix + name, capacity, movie: movie.id };
      await client.request(`/resources/rooms/${encodeURIComponent(room)}`, { method: "PUT", body });
    }
  }

  /** The earlier shows, so that trends and charts have something in them. */
  async playThePast(): Promise<void> {
    const events: CountEvent[] = [];
    for (let time = this.start - 8 * HOUR; time < this.start; time += MINUTE) {
      events.push(...this.eventsAt(time).map((event) => ({ ...event, time })));
    }
    await this.client.publish(events);
  }

  async play(signal: AbortSignal, seconds = Infinity): Promise<void> {
    for (let tick = 0; tick < seconds && !signal.aborted; tick++) {
      const events = this.eventsAt(Date.now());
      if (events.length > 0) await this.client.publish(events);
      await sleep(SECOND, undefined, { signal }).catch(() => {});
    }
  }

  private eventsAt(time: number): CountEvent[] {
    return this.rooms.flatMap((screen): CountEvent[] => {
      const { room, inside, capacity, sold, startsAtMinute } = screen;
      const minutes = (time - this.start) / MINUTE + startsAtMinute;
      const show = Math.floor(minutes / CYCLE);
      // Other shows draw smaller and differing crowds.
      const crowd = capacity * sold * (1 - ((Math.abs(show) * 0.23) % 0.6));
      const atTheKiosk = Math.random() < 0.25 ? Math.ceil(Math.random() * 2) : 0;
      screen.inside = Math.max(0, Math.round(crowd * shareInside(minutes - show * CYCLE)) - atTheKiosk);

      if (inside === null) return [{ room, occupation: screen.inside }];
      return screen.inside === inside ? [] : [{ room, partySize: screen.inside - inside }];
    });
  }
}
