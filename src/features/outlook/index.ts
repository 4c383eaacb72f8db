import * as v from "valibot";
import { MINUTE } from "../../common/time.ts";
import type { Feature } from "../../hub/feature.ts";
import { operation } from "../../hub/operation.ts";
import { findRoom, readTime, timeParameter } from "../../hub/parameters.ts";
import { RoomFinder } from "../../hub/room-finder.ts";
import type { Venue } from "../../hub/venue.ts";
import type { Outlook } from "../../protocol/index.ts";
import { Problem } from "../../protocol/problem.ts";
import * as shapes from "../../protocol/shapes/index.ts";
import { outlookOf } from "./outlook.ts";

const MOST_ROOMS = 60;

const getOutlook = operation({
  summary:
    "An estimate of how many are really inside, and a forecast for six hours. Neither changes a count or an alert.",
  query: v.object({ at: timeParameter("Uses only events up to this time; by default now.") }),
  returns: shapes.Outlook,
  run(call) {
    const at = readTime(call.query.at, "at", call.venue) ?? Date.now();
    if (at < 0 || at > Date.UTC(2200, 0)) throw new Problem("invalid", "at must be between 1970 and 2200");
    return outlookOf(call.venue.store, findRoom(call), at);
  },
});

interface Kept {
  time: number;
  outlook: Outlook;
}

/** Walls ask together, and so share the work. */
const recent = new WeakMap<Venue, Map<number, Kept>>();

const listOutlooks = operation({
  summary: `The outlook of each room, for the first ${MOST_ROOMS}. It may be a minute old.`,
  returns: v.object({ outlooks: v.array(v.object({ room: v.string(), ...shapes.Outlook.entries })) }),
  run({ venue, caller }) {
    const [now, known] = [Date.now(), recent.get(venue) ?? new Map<number, Kept>()];
    recent.set(venue, known);
    const rooms = new RoomFinder(venue.store, caller).oneOrAll(undefined).slice(0, MOST_ROOMS);
    for (const room of rooms) {
      if (now - (known.get(room.id)?.time ?? 0) >= MINUTE)
        known.set(room.id, { time: now, outlook: outlookOf(venue.store, room, now) });
    }
    return { outlooks: rooms.map(({ id, room }) => ({ room, ...known.get(id)?.outlook })) };
  },
});

export const outlook = { operations: { getOutlook, listOutlooks } } satisfies Feature;
