import type { Level, Room } from "../../client/index.ts";
import { DAY, HOUR, MINUTE } from "../../time.ts";
import type { Live } from "../app/live.ts";

export const LEVEL_NAMES: Record<Level, string> = { ok: "Space", busy: "Busy", full: "Full", over: "Over limit" };

export function figure(count: number): string {
  return count.toLocaleString("en");
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${figure(count)} ${count === 1 ? one : many}`;
}

export function ago(ms: number): string {
  if (ms < MINUTE) return "moments ago";
  if (ms < 2 * HOUR) return `${Math.floor(ms / MINUTE)} min ago`;
  return ms < 2 * DAY ? `${Math.floor(ms / HOUR)} hours ago` : `${figure(Math.floor(ms / DAY))} days ago`;
}

/** Why a room's count may be out of date although the hub is connected, if it may be. */
export function doubtAbout({ time, silentSources }: Room, { now, settings }: Live): string | null {
  if (silentSources) return "A sensor is silent: count may be wrong";
  const age = time === null ? 0 : now - Date.parse(time);
  return settings && age >= settings.staleAfterMinutes * MINUTE ? `Stale: last count ${ago(age)}` : null;
}
