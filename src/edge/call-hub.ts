import { logFailure } from "../common/log.ts";
import { type HubCall, requestFor } from "../hub/hub-call.ts";
import { responseOf } from "../protocol/answer.ts";
import { unavailable } from "../protocol/problem.ts";
import type { Env } from "./env.ts";

const RETRY_AFTER_MS = [50, 300];

/** A write that failed may have been stored all the same, so it is sent again only if the hub would know it. */
function mayBeRepeated({ operation, headers }: HubCall): boolean {
  return operation === "postEvents" && ("idempotency-key" in headers || "webhook-id" in headers);
}

export async function callHub(env: Env, name: string, call: HubCall, body?: Uint8Array): Promise<Response> {
  for (let tries = 0; ; tries++) {
    try {
      // A new stub each time, since one that has thrown stays broken.
      const hub = env.HUB.getByName(name);
      return responseOf(await (body ? hub.submit(call, body) : hub.fetch(requestFor(call))));
    } catch (error) {
      const { retryable, overloaded } = error as { retryable?: boolean; overloaded?: boolean };
      const pause = retryable && !overloaded && (!body || mayBeRepeated(call)) ? RETRY_AFTER_MS[tries] : undefined;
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
export function withoutKey(given: URL): string {
  if (!given.search && !given.pathname.includes("/in/")) return given.href;
  const url = new URL(given);
  url.pathname = url.pathname.replace(/\/in\/[^/]+\/?$/, "/resources/cinemaevent");
  for (const name of ["key", "access_token"]) if (url.searchParams.has(name)) url.searchParams.delete(name);
  return url.href;
}
