import { logFailure } from "../common/log.ts";
import { type HubCall, withHubCall } from "../hub/hub-call.ts";
import { unavailable } from "../protocol/problem.ts";
import type { Env } from "./env.ts";

export async function callHub(env: Env, hub: string, call: HubCall, url: URL, init: RequestInit): Promise<Response> {
  const headers = withHubCall(init.headers, call);
  try {
    return await env.HUB.getByName(hub).fetch(url, { ...init, headers });
  } catch (error) {
    // Overloaded, restarting, or a write that did not become durable. Whether to retry is the sender's call.
    logFailure("hub_unreachable", error);
    throw unavailable(
      "The hub is overloaded or restarting. Send the request again, with an id so that it counts once.",
    );
  }
}
