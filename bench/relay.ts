// The in-memory relays that the hub is compared with: `relay.ts ws` or `relay.ts socket.io`.
// Each keeps the counts, sends them to whoever connects, and broadcasts a room of the hub's shape for every POST.

import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { Server } from "socket.io";
import { WebSocketServer } from "ws";
import type { Room } from "../src/protocol/index.ts";
import { roomLikeTheHubs } from "./room.ts";

const rooms = [1, 2, 3, 4].map((room) => roomLikeTheHubs(room, 0));
let seq = 0;

const server = createServer(async (request, response) => {
  const { room } = (await json(request)) as { room: number };
  const updated = roomLikeTheHubs(room, ++seq);
  rooms[room - 1] = updated;
  broadcast(updated);
  response.end(JSON.stringify({ seq: updated.seq }));
});

function withWs(): (room: Room) => void {
  const sockets = new WebSocketServer({ server });
  sockets.on("connection", (socket) => socket.send(JSON.stringify({ type: "snapshot", rooms })));
  return (room) => {
    const frame = Buffer.from(JSON.stringify(room));
    for (const socket of sockets.clients) socket.send(frame, { binary: false });
  };
}

function withSocketIo(): (room: Room) => void {
  const io = new Server(server, { transports: ["websocket"] });
  io.on("connection", (socket) => socket.emit("snapshot", rooms));
  return (room) => io.emit("update", room);
}

const broadcast = process.argv[2] === "ws" ? withWs() : withSocketIo();

server.listen({ port: 0, host: "127.0.0.1", backlog: 4096 }, () => {
  console.log(`ready on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
