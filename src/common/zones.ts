/** What people mean by abbreviations. The runtime knows some of them, as other places: its BST is Bangladesh. */
export const MEANT_BY: Record<string, string> = {
  BST: "Europe/London",
  CEST: "Europe/Berlin",
  CST: "America/Chicago",
  IST: "Asia/Kolkata",
  JST: "Asia/Tokyo",
  PST: "America/Los_Angeles",
  PDT: "America/Los_Angeles",
  EDT: "America/New_York",
};

/** The names of three letters that the time zone database has. */
const SHORT_NAMES = /^(?:UTC|UCT|GMT|CET|EET|MET|WET|EST|MST|HST|PRC|ROC|ROK)$/i;

export function isTimeZone(timeZone: string): boolean {
  // A bare offset would pass, and then be wrong for half of each year.
  if (!/^[a-z]/i.test(timeZone) || (timeZone.length === 3 && !SHORT_NAMES.test(timeZone)) || /^SystemV/i.test(timeZone))
    return false;
  try {
    new Intl.DateTimeFormat("en", { timeZone });
    return true;
  } catch {
    return false;
  }
}

/** A name that can be reckoned with, for one that an earlier release may have stored. */
export function usableZone(stored: string): string {
  if (stored.length > 3 || SHORT_NAMES.test(stored)) return /^SystemV/i.test(stored) ? "UTC" : stored;
  return (
    MEANT_BY[stored.toUpperCase()] ?? new Intl.DateTimeFormat("en", { timeZone: stored }).resolvedOptions().timeZone
  );
}
