// The shapes that cross the wire, shared by the hub and its clients. Times are RFC 3339 in UTC.

export type Level = "ok" | "busy" | "full" | "over";
export type Role = "view" | "publish" | "admin";

export interface Movie {
  id: number;
  title: string;
}

export interface Room {
  room: string;
  name: string;
  /** Null until the first count. */
  occupation: number | null;
  capacity: number | null;
  level: Level;
  /** Exits that found the room already empty, since the last head count. */
  drift: number;
  movie: Movie | null;
  seq: number;
  /** The time of the room's newest event. */
  time: string | null;
  /** Present while a source that feeds this room has fallen silent, so that the count may be off. */
  silentSources?: string[];
}

export interface Settings {
  name: string;
  timeZone: string;
  /** `HH:MM` on the venue's clock, or null for no nightly reset. */
  resetAt: string | null;
  staleAfterMinutes: number;
  retentionDays: number;
}

export type CountFields =
  | { occupation: number }
  | { partySize: number }
  | { in?: number; out?: number }
  | { totalIn?: number; totalOut?: number };

export type CountEvent = CountFields & { room?: string | number; time?: string | number; id?: string; source?: string };

export interface RowError {
  /** The row of a table, the line of JSON Lines or the position in an array, from 1. */
  row: number;
  detail: string;
}

export interface Receipt {
  accepted: number;
  duplicates: number;
  seq: number;
  rooms: Room[];
  warnings: string[];
  /** The rows left out under `skipInvalid`. */
  skipped?: RowError[];
}

export interface ProblemDetails {
  title: string;
  status: number;
  detail: string;
  errors?: RowError[];
}

export type AlertKind = "full" | "over" | "clear" | "silent" | "resumed";

export interface Notice {
  type: "notice";
  text: string;
  time: string;
  room?: string;
  data?: unknown;
  /** Set when the hub itself raised the notice. */
  alert?: AlertKind;
}

export interface Snapshot {
  type: "snapshot";
  seq: number;
  rooms: Room[];
  settings: Settings;
  /** The hub's clock, so that a screen can judge a count's age without trusting its own. */
  time: string;
}

export interface Update {
  type: "update";
  seq: number;
  rooms: Room[];
}

export type Reply =
  ({ type: "receipt"; ref: unknown } & Receipt) | { type: "error"; ref: unknown; status: number; detail: string };

export type Frame = Snapshot | Update | Notice | Reply;

export interface Bucket {
  time: string;
  min: number | null;
  max: number | null;
  last: number | null;
  in: number;
  out: number;
}

export interface LoggedEvent {
  seq: number;
  room: string;
  time: string;
  arrived: string;
  kind: "headCount" | "party" | "flow" | "totals" | "carried";
  occupation?: number;
  drift?: number;
  partySize?: number;
  in?: number;
  out?: number;
  /** The running totals that `in` and `out` were worked out from. */
  readingIn?: number;
  readingOut?: number;
  source: string | null;
  id: string | null;
  /** The name of the key that sent the event. */
  key: string;
}

export interface Source {
  source: string;
  into: string | null;
  outOf: string | null;
  /** The room that its last event named for itself; an assignment overrides it. */
  room: string | null;
  lastReading: CountFields | null;
  lastSeen: string | null;
  silent: boolean;
}

export interface Key {
  id: string;
  name: string;
  role: Role;
  rooms: string[] | null;
  created: string;
}

export interface Target {
  id: string;
  url: string;
  on: "alerts" | "updates";
  format: "json" | "slack";
  queued: number;
  dropped: number;
  lastResult: { ok: boolean; status: number | null; detail: string; time: string } | null;
}

export interface ConnectedClient {
  id: string;
  protocol: string;
  key: string;
  rooms: string[] | null;
  since: string;
}

export interface Session {
  name: string;
  role: Role;
  rooms: string[] | null;
  time: string;
}

export const CLOSE_KEY_REVOKED = 4001;
export const CLOSE_NOT_READING = 4008;
