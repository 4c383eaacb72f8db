import type { Size } from "../ui/size.ts";

const NARROWEST = 160;
const LOWEST = 104;
const BEST_SHAPE = 1.45;

/** The columns that give the largest tiles. Rows have a least height, past which the wall scrolls. */
export function gridFor(tiles: number, { width, height }: Size): { columns: number; leastRowHeight: number } {
  const most = Math.max(1, Math.min(tiles, Math.floor(width / NARROWEST)));
  const tileSize = (columns: number) => Math.min(width / columns / BEST_SHAPE, height / Math.ceil(tiles / columns));
  let best = 1;
  for (let columns = 2; columns <= most; columns++) if (tileSize(columns) > tileSize(best)) best = columns;
  // Once it has to scroll anyway, there is no need to be cramped.
  const fits = height / Math.ceil(tiles / best) >= LOWEST;
  return { columns: best, leastRowHeight: fits ? 0 : LOWEST * 1.4 };
}
