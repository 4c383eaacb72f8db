import type { OperationName } from "../api/dispatch.ts";
import type { Description } from "../api/operation.ts";
import type { Role } from "../protocol.ts";

export type Method = "GET" | "POST" | "PUT" | "DELETE";

export interface EdgeContext {
  url: URL;
  base: string;
  routes: Route[];
  /** Makes a call to the hub on this request's credentials. */
  ask(operation: OperationName, init: RequestInit, params?: Record<string, string>): Promise<Response>;
}

/** Answered by the Worker itself. */
export interface EdgeEndpoint extends Description {
  name: string;
  answer(context: EdgeContext): Response | Promise<Response>;
}

/** A name is that of an operation in src/api, which the hub runs. */
export type Route = [method: Method, path: string, needs: Role | "anyone", handler: OperationName | EdgeEndpoint];
