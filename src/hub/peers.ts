import { SECOND } from "../common/time.ts";
import { withHubCall } from "./hub-call.ts";

const OURSELVES = { caller: { name: "hub", role: "admin", rooms: null } } as const;

export const hubNameOf = (venue: string | null): string => (venue === null ? "main" : `venues/${venue}`);

/** Runs an operation in a hub, with no caller but ourselves. Undefined if it fails, or takes too long. */
export async function askHub<T>(
  hubs: DurableObjectNamespace,
  name: string,
  operation: string,
  seconds: number,
  body: object = {},
): Promise<T | undefined> {
  const headers = withHubCall(undefined, {
    operation,
    needs: "admin",
    credential: OURSELVES,
    viewOnly: false,
    params: {},
    base: "",
  });
  const ask = async () => {
    const response = await hubs
      .getByName(name)
      .fetch("https://hub/", { method: "POST", headers, body: JSON.stringify(body) });
    const answer = await response.json<T>();
    return response.ok ? answer : undefined;
  };
  const { promise, resolve } = Promise.withResolvers<T | undefined>();
  const timer = setTimeout(() => resolve(undefined), seconds * SECOND);
  ask().then(resolve, () => resolve(undefined));
  return promise.finally(() => clearTimeout(timer));
}
