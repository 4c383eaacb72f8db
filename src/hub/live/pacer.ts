import type { Timer } from "../../common/time.ts";

// A frame costs much the same whether it holds one update or a hundred, and costs it once for each socket.
// So after a frame the hub rests: briefly when it carried one change, longer the more it carried.
const LEAST_REST_MS_PER_SOCKET = 0.015;
const MORE_REST_MS_PER_SOCKET_AND_CHANGE = 0.005;

export interface LongestRest {
  msPerSocket: number;
  ms: number;
}

export const FOR_EVERY_UPDATE: LongestRest = { msPerSocket: 0.09, ms: 200 };
/** These frames do not grow while they wait, and a person reads a number only a few times a second. */
export const FOR_THE_LATEST: LongestRest = { msPerSocket: 0.3, ms: 400 };

/** Sends updates at once when it is quiet, and packs them into fewer frames under load. */
export class Pacer<Change> {
  private waiting: Change[] = [];
  private restsUntil = 0;
  private timer: Timer;

  constructor(
    private readonly longest: LongestRest,
    private readonly sockets: () => number,
    private readonly send: (changes: Change[]) => void,
  ) {}

  add(change: Change): void {
    this.waiting.push(change);
    if (this.timer) return;
    const rest = Math.min(this.restsUntil - Date.now(), this.longest.ms);
    if (rest < 1) this.flush();
    else this.timer = setTimeout(() => this.flush(), rest);
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const changes = this.waiting;
    if (changes.length === 0) return;
    this.waiting = [];

    const perSocket = LEAST_REST_MS_PER_SOCKET + MORE_REST_MS_PER_SOCKET_AND_CHANGE * changes.length;
    this.restsUntil = Date.now() + this.sockets() * Math.min(perSocket, this.longest.msPerSocket);
    this.send(changes);
  }
}
