import type { Room } from "../src/protocol/index.ts";

export function roomLikeTheHubs(room: number, seq: number): Room {
  const time = new Date().toISOString();
  return {
    room: `${room}`,
    name: `Room ${room}`,
    occupation: seq >> 2,
    capacity: null,
    state: "open",
    level: "ok",
    drift: 0,
    movie: null,
    seq,
    time,
  };
}
