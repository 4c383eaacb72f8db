import type { Credential } from "../access/identify.ts";
import type { OperationName } from "../api/dispatch.ts";
import type { Env } from "../env.ts";
import { logFailure } from "../log.ts";
import { unavailable } from "../problem.ts";
import type { Role } from "../protocol.ts";

/** What the Worker has settled about a request by the time it passes it on. */
export interface HubCall {
  operation: OperationName;
  needs: Role;
  credential: Credential;
  /** A page on another site reading a public hub: whatever key it has, it may only view. */
  viewOnly: boolean;
  params: Record<string, string>;
  base: string;
}

// A header on a fetch, not an RPC, because only a fetch can carry a WebSocket.
const HEADER = "Hub-Call";

export async function callHub(env: Env, hub: string, call: HubCall, url: URL, init: RequestInit): Promise<Response> {
  const headers = new Headers(init.headers);
  headers.set(HEADER, encodeURIComponent(JSON.stringify(call)));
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

export function hubCallIn(request: Request): HubCall {
  return JSON.parse(decodeURIComponent(request.headers.get(HEADER) ?? ""));
}
