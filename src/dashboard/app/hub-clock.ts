import type { Session } from "../../client/index.ts";
import { MINUTE, SECOND } from "../../common/time.ts";
import { hub } from "./hub.ts";
import { load, save } from "./saved.ts";

/** How this device's clock stood against the hub's, and when (by the hub's). */
export interface ClockReading {
  offset: number;
  time: number;
}

let measured: { device: number; monotonic: number } | undefined;

/** Asks who we are, and notes the hub's clock on the way. */
export async function fetchSession(): Promise<Session> {
  const session = await hub.session();
  const time = Date.parse(session.time);
  measured = { device: Date.now(), monotonic: performance.now() };
  // The answer's travel time is left in, so that an estimate is never ahead of the hub, which would reject it.
  save("clock", { offset: time - measured.device, time } satisfies ClockReading);
  return session;
}

export function lastClockReading(): ClockReading {
  return load("clock") ?? { offset: 0, time: 0 };
}

/** Asks the hub again unless the last reading is recent and this device's clock has not jumped since. */
export async function freshClockReading(): Promise<ClockReading> {
  const elapsed = performance.now() - (measured?.monotonic ?? -Infinity);
  const hasJumped = Math.abs(Date.now() - (measured?.device ?? 0) - elapsed) > SECOND;
  if (hasJumped || elapsed > 10 * MINUTE) await fetchSession();
  return lastClockReading();
}
