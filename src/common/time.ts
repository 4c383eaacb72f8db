export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export function rfc3339(epochMs: number): string {
  return new Date(epochMs).toISOString();
}

/** The soonest of some moments, any of which may be missing. */
export function earliest(moments: (number | null)[]): number | null {
  const present = moments.filter((moment) => moment !== null);
  return present.length > 0 ? Math.min(...present) : null;
}

export type Timer = ReturnType<typeof setTimeout> | undefined;
