import { once } from "node:events";
import { WebSocket } from "ws";
import { ADMIN_TOKEN } from "../servers.ts";

export const AUTHORIZATION = { Authorization: `Bearer ${ADMIN_TOKEN}` };

export async function openSocket(url: string, id: string): Promise<WebSocket> {
  const socket = new WebSocket(`${url.replace("http", "ws")}/cinemaSocket/${id}`, ["cinema.v1"], {
    headers: AUTHORIZATION,
  });
  await once(socket, "message");
  return socket;
}

export const megabytes = (bytes: number): number => Math.round(bytes / 1e6);
