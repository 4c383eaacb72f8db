// How the Worker reaches a hub. A request with a body goes by RPC, which saves about an eighth of an event's time.
// The others go by fetch, since only that can bring back a WebSocket.

import type { Credential } from "../access/credential.ts";
import type { AnswerData } from "../protocol/answer.ts";
import type { Role } from "../protocol/index.ts";

/** By their names in lower case. */
export type HeaderValues = Partial<Record<string, string>>;

/** A request, with what the Worker has settled about it. */
export interface HubCall {
  operation: string;
  needs: Role;
  credential: Credential;
  /** A page on another site reading a public hub: whatever key it has, it may only view. */
  viewOnly: boolean;
  params: Record<string, string>;
  base: string;
  url: string;
  headers: HeaderValues;
}

export interface Hubs {
  getByName(name: string): {
    fetch(request: Request): Promise<Response>;
    submit(call: HubCall, bytes: Uint8Array): Promise<AnswerData | Response>;
  };
}

const HEADER = "hub-call";

/** A header is ASCII. */
const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

export function requestFor({ url, headers, ...settled }: HubCall): Request {
  return new Request(url, { headers: { ...headers, [HEADER]: JSON.stringify(settled).replace(/[^ -~]/g, escaped) } });
}

export function hubCallIn({ url, headers }: Request): HubCall {
  return { ...JSON.parse(headers.get(HEADER) ?? ""), url, headers: Object.fromEntries(headers) };
}
