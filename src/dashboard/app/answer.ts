import { useEffect, useState } from "preact/hooks";
import type { RequestOptions } from "../../client/index.ts";
import { hub, messageOf } from "./hub.ts";

/** What a route answers. It is asked again when the question or `round` changes; a null path asks nothing. */
export function useAnswer<T>(
  path: string | null,
  query: RequestOptions["query"] = {},
  round: unknown = 0,
): { answer?: T; error?: string } {
  const question = JSON.stringify([path, query]);
  const [state, setState] = useState<{ question?: string; answer?: T; error?: string }>({});
  useEffect(() => {
    let isWanted = true;
    if (path !== null) {
      hub.request<T>(path, { query }).then(
        (answer) => isWanted && setState({ question, answer }),
        (error) => isWanted && setState({ question, error: messageOf(error) }),
      );
    }
    return () => {
      isWanted = false;
    };
  }, [question, round]);
  return state.question === question ? state : {};
}
