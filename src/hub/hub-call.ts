import type { Credential } from "../access/credential.ts";
import type { Role } from "../protocol/index.ts";

/** What the Worker has settled about a request by the time it passes it on. */
export interface HubCall {
  operation: string;
  needs: Role;
  credential: Credential;
  /** A page on another site reading a public hub: whatever key it has, it may only view. */
  viewOnly: boolean;
  params: Record<string, string>;
  base: string;
}

// A header on a fetch, not an RPC, because only a fetch can carry a WebSocket.
const HEADER = "Hub-Call";

export function withHubCall(given: HeadersInit | undefined, call: HubCall): Headers {
  const headers = new Headers(given);
  headers.set(HEADER, encodeURIComponent(JSON.stringify(call)));
  return headers;
}

export function hubCallIn(request: Request): HubCall {
  return JSON.parse(decodeURIComponent(request.headers.get(HEADER) ?? ""));
}
