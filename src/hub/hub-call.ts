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

/** A header is ASCII. */
const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

export function withHubCall(given: HeadersInit | undefined, call: HubCall): Headers {
  const headers = new Headers(given);
  headers.set(HEADER, JSON.stringify(call).replace(/[^ -~]/g, escaped));
  return headers;
}

export function hubCallIn(request: Request): HubCall {
  return JSON.parse(request.headers.get(HEADER) ?? "");
}
