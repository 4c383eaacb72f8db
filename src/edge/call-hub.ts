import { logFailure } from "../common/log.ts";
import { type HubCall, withHubCall } from "../hub/hub-call.ts";
import { unavailable } from "../protocol/problem.ts";
import type { Env } from "./env.ts";

const RETRY_AFTER_MS = [50, 300];

/** A write that failed may have been stored all the same, so it is sent again only if the hub would know it. */
export function mayBeRepeated(operation: string, headers: Headers): boolean {
  return operation === "postEvents" && (headers.has("Idempotency-Key") || headers.has("webhook-id"));
}

export async function callHub(env: Env, hub: string, call: HubCall, url: URL, init: RequestInit): Promise<Response> {
  const headers = withHubCall(init.headers, call);
  const isRepeatable = !init.body || mayBeRepeated(call.operation, headers);
  for (let tries = 0; ; tries++) {
    try {
      // A new stub each time, since one that has thrown stays broken.
      return await env.HUB.getByName(hub).fetch(withoutKey(url), { ...init, headers });
    } catch (error) {
      const { retryable, overloaded } = error as { retryable?: boolean; overloaded?: boolean };
      const pause = retryable && !overloaded && isRepeatable ? RETRY_AFTER_MS[tries] : undefined;
      if (pause === undefined) {
        logFailure("hub_unreachable", error);
        throw unavailable(
          "The hub is overloaded or restarting. Send the request again, with an id so that it counts once.",
        );
      }
      await scheduler.wait(pause * (1 + Math.random()));
    }
  }
}

/** The platform may attach a request's URL to whatever the hub logs. */
function withoutKey(given: URL): string {
  if (!given.search && !given.pathname.includes("/in/")) return given.href;
  const url = new URL(given);
  url.pathname = url.pathname.replace(/\/in\/[^/]+\/?$/, "/resources/cinemaevent");
  for (const name of ["key", "access_token"]) if (url.searchParams.has(name)) url.searchParams.delete(name);
  return url.href;
}
