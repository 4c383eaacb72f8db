import { type Caller, requireEveryRoom, requireRole } from "../access/caller.ts";
import type { Credential } from "../access/credential.ts";
import { log } from "../common/log.ts";
import { damaged, Problem } from "../protocol/problem.ts";
import { hubCallIn } from "./hub-call.ts";
import type { Operation } from "./operation.ts";
import type { Venue } from "./venue.ts";

/** Runs, in the hub, the operation that the Worker chose. */
export async function dispatch(
  request: Request,
  venue: Venue,
  operations: Record<string, Operation>,
  gatekeeper: { admit(credential: Credential): Caller },
): Promise<Response> {
  const { operation: name, needs, credential, viewOnly, params, base } = hubCallIn(request);
  try {
    // Before the key is looked up, so that nothing waits between that and a socket's joining.
    const bytes =
      request.method === "GET" ? new Uint8Array() : await request.bytes().catch(() => Promise.reject(damaged()));
    const admitted = gatekeeper.admit(credential);
    const caller: Caller = viewOnly ? { ...admitted, role: "view" } : admitted;
    const operation = operations[name] as Operation;
    requireRole(caller, needs);
    if (needs === "admin" && !operation.keepsToRoomLimit) requireEveryRoom(caller);
    return await operation.answer({
      venue,
      caller,
      params,
      base,
      bytes,
      url: new URL(request.url),
      headers: request.headers,
    });
  } catch (error) {
    const problem = Problem.from(error);
    // A sender past its rate would flood the log as well.
    if (problem.status !== 429) log("warn", "refused", { operation: name, status: problem.status });
    return problem.toResponse();
  }
}
