import type { Room } from "../../client/index.ts";
import { formatTime } from "../../common/clock.ts";
import { figure } from "../../common/words.ts";
import type { DatedOutlook } from "../app/outlooks.ts";

/** The estimate, where the doors are known to miss people, and when the room is expected to fill. */
export function Expected({ room, outlook, timeZone }: { room: Room; outlook: DatedOutlook; timeZone: string }) {
  const { estimate, forecast, outPerIn, occupation, time } = outlook;
  const at = (moment: number) => formatTime(moment, timeZone, "clock");
  const filling =
    room.level === "full" || room.level === "over"
      ? undefined
      : forecast.find(({ value }) => value >= (room.capacity ?? Infinity));
  return (
    <>
      {estimate && outPerIn && estimate.value !== occupation && (
        <p class="movie progress">
          Estimate at {at(time)}: {figure(estimate.value)} ({figure(estimate.low)}–{figure(estimate.high)})
        </p>
      )}
      {filling && (
        <p class="movie filling">
          May be full by {at(Date.parse(filling.time))} ({figure(filling.low)}–{figure(filling.high)})
        </p>
      )}
    </>
  );
}
