import { encode } from "cborg";
import { utf8 } from "../../common/bytes.ts";
import type { Frame } from "../../protocol/index.ts";

export const SUBPROTOCOLS = ["cinema.v1", "cinema.v1.cbor"] as const;

/** `plain` is what a client with no subprotocol gets: the Java application's format. */
export type Protocol = "plain" | (typeof SUBPROTOCOLS)[number];

/** Encoded once, and sent to many. */
export interface Packet {
  messages: (string | Uint8Array)[];
  bytes: number;
}

function packet(messages: Packet["messages"]): Packet {
  const sizes = messages.map((message) => (typeof message === "string" ? utf8(message) : message).length);
  return { messages, bytes: sizes.reduce((sum, size) => sum + size, 0) };
}

/** The Java application's page writes whatever it is sent into innerHTML. JSON reads these escapes back. */
export function plainLines(lines: string[]): Packet {
  return packet(lines.map((line) => line.replace(/[<>&]/g, (mark) => `\\u00${mark.charCodeAt(0).toString(16)}`)));
}

export function encodeFrame(frame: Frame, protocol: Protocol): Packet {
  if (protocol === "plain") {
    // That page takes any frame with the word "room" in it for a room, so it gets rooms with counts and no more.
    const rooms = frame.type === "snapshot" || frame.type === "update" ? frame.rooms : [];
    return plainLines(rooms.filter((room) => room.occupation !== null).map((room) => JSON.stringify(room)));
  }
  const json = JSON.stringify(frame);
  // By way of JSON, so that both protocols carry exactly the same values.
  return packet([protocol === "cinema.v1" ? json : encode(JSON.parse(json))]);
}
