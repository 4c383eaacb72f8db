import type { Level, Room } from "../../client/index.ts";
import { MINUTE } from "../../common/time.ts";
import { ago } from "../../common/words.ts";
import type { Live } from "../app/live.ts";

export const LEVEL_NAMES: Record<Level, string> = { ok: "Space", busy: "Busy", full: "Full", over: "Over limit" };

/** Why a room's count may be out of date although the hub is connected, if it may be. */
export function doubtAbout({ time, silentSources }: Room, { now, settings }: Live): string | null {
  if (silentSources) return "A sensor is silent: count may be wrong";
  const age = time === null ? 0 : now - Date.parse(time);
  return settings && age >= settings.staleAfterMinutes * MINUTE ? `Stale: last count ${ago(age)}` : null;
}
