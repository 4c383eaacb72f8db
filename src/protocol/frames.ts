import type { Receipt, Remark, Room, Settings } from "./shapes/index.ts";

export type AlertKind = "full" | "over" | "clear" | "silent" | "resumed" | "doubt";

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
  ({ type: "receipt"; ref: unknown } & Receipt) | ({ type: "error"; ref: unknown; status: number } & Remark);

export type Frame = Snapshot | Update | Notice | Reply;

export const CLOSE_KEY_REVOKED = 4001;
export const CLOSE_NOT_READING = 4008;
