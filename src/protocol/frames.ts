import type { Evacuation, Receipt, Remark, Room, Settings, Zone } from "./shapes/index.ts";

export type AlertKind =
  "full" | "over" | "clear" | "silent" | "resumed" | "doubt" | "evacuation" | "evacuation-ended" | "usage";

export interface Notice {
  type: "notice";
  text: string;
  time: string;
  room?: string;
  /** In place of `room`, on an alert about a zone. */
  zone?: string;
  data?: unknown;
  /** Door signs show only `all`. */
  audience?: "staff" | "all";
  /** What an alert is about. A later one with the same subject takes its place. */
  subject?: string;
  /** Set when the hub itself raised the notice. */
  alert?: AlertKind;
}

export interface Snapshot {
  type: "snapshot";
  seq: number;
  rooms: Room[];
  settings: Settings;
  zones?: Zone[];
  /** Those that have neither cleared nor been acknowledged. */
  alerts?: Notice[];
  evacuation?: Evacuation;
  /** The hub's clock, so that a screen can judge a count's age without trusting its own. */
  time: string;
}

export interface Update {
  type: "update";
  seq: number;
  rooms: Room[];
  /** Those that the rooms are in. */
  zones?: Zone[];
}

export type Reply =
  ({ type: "receipt"; ref: unknown } & Receipt) | ({ type: "error"; ref: unknown; status: number } & Remark);

export type Frame = Snapshot | Update | Notice | Reply;

/** With this, a clicker says that it has nothing unsent. */
export const CLOSE_ALL_SENT = 1000;
export const CLOSE_KEY_REVOKED = 4001;
export const CLOSE_NOT_READING = 4008;
