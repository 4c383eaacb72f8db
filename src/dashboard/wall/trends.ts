import { useEffect, useMemo, useReducer } from "preact/hooks";
import { MINUTE, SECOND } from "../../common/time.ts";
import { hub } from "../app/hub.ts";
import type { Live } from "../app/live.ts";

const SLOT = 3 * MINUTE;
const SLOTS = 60;
/** With more rooms than this the tiles have no space for a trend, so none is fetched. */
const MOST_ROOMS = 60;

export type Trend = (number | null)[];

/** Each room's last three hours: fetched when the hub connects, then kept up from the live counts at a fixed length. */
export function useTrends({ rooms, status, now }: Live): Map<string, Trend> {
  const state = useMemo(() => ({ trends: new Map<string, Trend>(), slot: 0 }), []);
  const [, repaint] = useReducer<number, void>((count) => count + 1, 0);
  const slot = Math.floor(now / SLOT);
  const passed = Math.max(0, Math.min(SLOTS, slot - state.slot));

  state.slot = slot;
  state.trends = new Map(
    rooms.map(({ room, occupation }) => {
      const before: Trend = state.trends.get(room) ?? Array(SLOTS).fill(null);
      return [room, [...before, ...Array(passed).fill(before.at(-1))].slice(-SLOTS, -1).concat(occupation)];
    }),
  );

  const counted = rooms.filter(({ occupation }) => occupation !== null).map(({ room }) => room);
  useEffect(() => {
    let isWanted = status === "live" && counted.length <= MOST_ROOMS;
    const fetchAll = async () => {
      for (const room of counted) {
        if (!isWanted) return;
        const to = (state.slot + 1) * SLOT;
        const buckets = await hub.history(room, { from: to - SLOTS * SLOT, to, step: SLOT / SECOND });
        state.trends.set(
          room,
          buckets.map(({ last }) => last),
        );
        repaint();
      }
    };
    // A trend is a nicety. Without its past it starts from now.
    fetchAll().catch(() => {});
    return () => {
      isWanted = false;
    };
  }, [status, counted.length]);

  return state.trends;
}
