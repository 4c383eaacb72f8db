import { hubNameOf } from "../hub/peers.ts";
import { Problem, quote } from "../protocol/problem.ts";
import { type Env, listIn } from "./env.ts";

export interface Address {
  /** The name of the Durable Object that the request is for. */
  hub: string;
  /** The prefixes that came before the route. */
  base: string;
  path: string;
}

const PREFIXES = /^(?:\/CinemaMonitor(?=\/|$))?(?:\/venues\/([^/]+)(?:\/CinemaMonitor(?=\/|$))?)?/;

export function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new Problem("unreadable", "The path is not valid percent-encoded UTF-8.");
  }
}

export function addressOf({ pathname }: URL, env: Env): Address {
  const [base = "", segment] = PREFIXES.exec(pathname) ?? [];
  const path = pathname.slice(base.length).replace(/\/$/, "") || "/";
  if (segment === undefined) return { hub: hubNameOf(null), base, path };

  const venue = decodeSegment(segment);
  if (!listIn(env.VENUES).includes(venue))
    throw new Problem("not_found", `There is no venue ${quote(venue)} in VENUES.`);
  return { hub: hubNameOf(venue), base, path };
}
