import { isRecord } from "../../protocol/schema.ts";
import { type Draft, draftFrom, type Field, hasCount } from "../values/fields.ts";
import { sourceOf } from "./sender.ts";

/** What Milesight's decoders call their counts. A captured number is the line or region. */
const NAMES: [RegExp, Field][] = [
  [/^people_count(?:er)?_all$/, "occupation"],
  [/^(region_\d+)_count$/, "occupation"],
  [/^(?:people|periodic_counter|period|line_(\d+)_period)_in$/, "in"],
  [/^(?:people|periodic_counter|period|line_(\d+)_period)_out$/, "out"],
  [/^(?:people_total|total_counter|total|line_(\d+)_total)_in$/, "totalIn"],
  [/^(?:people_total|total_counter|total|line_(\d+)_total)_out$/, "totalOut"],
];

interface Uplink {
  device: unknown;
  time: unknown;
  id: unknown;
  payload: unknown;
}

/** The counts in an uplink's decoded payload, whichever network server brought it. */
export function draftsFromUplink({ device, time, id, payload }: Uplink): Draft[] {
  if (!isRecord(payload)) return [];
  const byLine = new Map<string | undefined, Draft>();
  for (const [name, value] of Object.entries(payload)) {
    const [pattern, field] = NAMES.find(([pattern]) => pattern.test(name)) ?? [];
    if (!pattern || !field) continue;
    const line = pattern.exec(name)?.[1];
    byLine.set(line, { ...byLine.get(line), [field]: value });
  }
  if (byLine.size === 0) {
    // A decoder of the user's own may use our names. `occupancy` is left out: devices use it for flags.
    const { occupancy: _flags, ...fields } = payload;
    const { occupation, partySize, in: entered, out, totalIn, totalOut } = draftFrom(fields, {});
    byLine.set(undefined, { occupation, partySize, in: entered, out, totalIn, totalOut });
  }
  return [...byLine]
    .map(([line, counts]): Draft => {
      // A head count needs no history to be right, so it wins where one uplink has both.
      const chosen = counts.occupation === undefined ? counts : { occupation: counts.occupation };
      return { ...chosen, source: sourceOf(device, line?.replace("region_", "region-")), time, id };
    })
    .filter(hasCount);
}
