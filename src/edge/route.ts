import type { Credential } from "../access/credential.ts";
import type { HeaderValues } from "../hub/hub-call.ts";
import type { Description } from "../hub/operation.ts";
import type { Role } from "../protocol/index.ts";
import type { Env } from "./env.ts";

export type Method = "GET" | "POST" | "PUT" | "DELETE";

export interface EdgeContext {
  url: URL;
  base: string;
  env: Env;
  /** The name of the Durable Object that the request is for. */
  hub: string;
  /** Checks what the Worker can of the request's credentials, against the route's role. */
  credential(): Promise<Credential>;
  routes: Route[];
  operations: Record<string, Description>;
  /** Makes a call to the hub on this request's credentials. */
  ask(operation: string, headers: HeaderValues, params?: Record<string, string>): Promise<Response>;
}

/** Answered by the Worker itself. */
export interface EdgeEndpoint extends Description {
  name: string;
  answer(context: EdgeContext): Response | Promise<Response>;
}

/** A name is that of a feature's operation, which the hub runs. */
export type Route<Name extends string = string> = [
  method: Method,
  path: string,
  needs: Role | "anyone",
  handler: Name | EdgeEndpoint,
];
