import type { Caller } from "./caller.ts";

/** What the Worker can tell by itself. Only the hub knows whose a stored key is. */
export type Credential = { caller: Caller } | { keyHash: string; inUrl: boolean };

export const WRONG_KEY = "The key is not one that this hub knows. It may have been revoked.";
export const ADMIN_IN_URL =
  "Admin credentials are refused in a URL, where they would be logged. Use the Authorization header.";
