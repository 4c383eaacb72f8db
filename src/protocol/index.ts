// The types of all that crosses the wire. Importing them costs a client no code.

export type { CountEvent } from "./event.ts";
export type * from "./frames.ts";
export type * from "./shapes/index.ts";
