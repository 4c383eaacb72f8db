import type { Operation } from "./operation.ts";
import type { Hooks, Venue } from "./venue.ts";

/** One folder under features/. The core is handed a list of these, and knows none of them by name. */
export interface Feature {
  /** What its routes do, under the names that the route table uses. */
  operations?: Record<string, Operation>;
  /** Called each time the hub wakes. What the hooks keep in memory is lost when it next hibernates. */
  join?(venue: Venue): Hooks;
}

type NamesIn<F> = F extends { operations: infer Operations } ? keyof Operations : never;

export function operationsOf<const F extends Feature>(features: readonly F[]): Record<NamesIn<F>, Operation> {
  return Object.assign({}, ...features.map(({ operations }) => operations));
}
