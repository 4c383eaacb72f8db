import type { Room } from "../../client/index.ts";
import { figure } from "../../common/words.ts";

/** A slip of the thumb makes 420 of 42. Returns what to ask before such a count is sent. */
export function questionAbout(count: number, shown: number | null, { name, capacity }: Room): string | null {
  if (capacity !== null && count > capacity && count > (shown ?? 0) + 5) {
    return `${figure(count)} is more than the ${figure(capacity)} that ${name} may hold. Is that right?`;
  }
  const isFar = shown !== null && Math.abs(count - shown) > Math.max(50, (capacity ?? shown) / 2);
  return isFar ? `${figure(count)} is far from the ${figure(shown)} shown now. Is that right?` : null;
}
