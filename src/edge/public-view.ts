import { waitUntil } from "cloudflare:workers";
import { SECOND } from "../common/time.ts";
import { askHub } from "../hub/peers.ts";
import type { PublicView } from "../protocol/index.ts";
import { unavailable } from "../protocol/problem.ts";
import * as shapes from "../protocol/shapes/index.ts";
import { type Env, isPubliclyReadable } from "./env.ts";
import type { EdgeEndpoint } from "./route.ts";

/** For each hub, the answer that this isolate has or is waiting for. A failure is shared too, or a crowd would hammer a sick hub. */
const recent = new Map<string, { askedAt: number; text: Promise<string | undefined> }>();

function recentView(env: Env, hub: string): Promise<string | undefined> {
  const known = recent.get(hub);
  if (known && Math.abs(Date.now() - known.askedAt) < SECOND) return known.text;
  const text = askHub<PublicView>(env.HUB, hub, "viewAsGuest", 10).then((view) => view && JSON.stringify(view));
  // Others wait for it, so it must go on even if the guest who asked first has left.
  waitUntil(text);
  recent.set(hub, { askedAt: Date.now(), text });
  return text;
}

export const publicView: EdgeEndpoint = {
  name: "getPublicView",
  summary: "How busy each room is, for guests. On a public hub it may be 2 seconds old.",
  returns: shapes.PublicView,
  async answer({ env, hub, credential, ask }) {
    if (!isPubliclyReadable(env) || !("caller" in (await credential()))) return ask("viewAsGuest", {});
    const text = await recentView(env, hub);
    if (!text) throw unavailable("The hub did not answer. Ask again in a moment.");
    // One second here and one in the guest's cache.
    const headers = { "Cache-Control": "public, max-age=1", "Access-Control-Allow-Origin": "*" };
    return new Response(text, { headers: { ...headers, "Content-Type": "application/json" } });
  },
};
