const FIRST_MS = 400;
const LONGEST_MS = 8000;

/** Jitter comes after the cap, or every screen that a deploy cut off would come back in step. */
export function backoffMs(failures: number): number {
  return Math.min(FIRST_MS * 2 ** failures, LONGEST_MS) * (0.5 + Math.random());
}
