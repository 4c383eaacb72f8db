import * as v from "valibot";
import { summariesOf, unreachable } from "../features/chain/index.ts";
import { askHub } from "../hub/peers.ts";
import type { VenueSummary } from "../protocol/index.ts";
import { Problem } from "../protocol/problem.ts";
import * as shapes from "../protocol/shapes/index.ts";
import { listIn } from "./env.ts";
import type { EdgeEndpoint } from "./route.ts";

/** A Worker on the free plan may make 50 subrequests. Past this many venues, empty hubs each ask a group. */
const IN_A_GROUP = 40;

export const listVenues: EdgeEndpoint = {
  name: "listVenues",
  summary: "Every venue in brief. It takes the admin token, since a key belongs to one venue.",
  returns: v.object({ venues: v.array(shapes.VenueSummary) }),
  async answer({ env, credential }) {
    if (!("caller" in (await credential())))
      throw new Problem("forbidden", "This needs the admin token, not a venue's key.");
    const names = [null, ...new Set(listIn(env.VENUES))];
    if (names.length <= IN_A_GROUP) return Response.json({ venues: await summariesOf(env.HUB, names) });

    const groups = Map.groupBy(names, (_name, index) => Math.floor(index / IN_A_GROUP));
    const answers = [...groups].map(async ([index, venues]) => {
      return (
        (await askHub<VenueSummary[]>(env.HUB, `chain/${index}`, "summariseVenues", 15, { venues })) ??
        venues.map(unreachable)
      );
    });
    return Response.json({ venues: (await Promise.all(answers)).flat() });
  },
};
