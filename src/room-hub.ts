import { DurableObject } from "cloudflare:workers";
import { Gatekeeper } from "./access/gatekeeper.ts";
import { dispatch } from "./api/dispatch.ts";
import { receiveMessage } from "./api/socket-messages.ts";
import type { Env } from "./env.ts";
import { Audience } from "./live/audience.ts";
import { openStore } from "./store/store.ts";
import { Venue } from "./venue/venue.ts";

/**
 * One venue's hub. Every change takes the same path, through `Venue.change`:
 *
 *   request, message or alarm → one SQLite transaction → dashboards and webhooks → the answer
 *
 * The runtime holds back every send until the write is durable. After ten idle seconds the object hibernates
 * and this constructor runs again on the next event, so all that matters lives in storage or on a socket.
 */
export class RoomHub extends DurableObject<Env> {
  private readonly venue: Venue;
  private readonly gatekeeper: Gatekeeper;

  constructor(ctx: DurableObjectState, env: Env) {
    super(ctx, env);
    const store = openStore(ctx.storage);
    this.venue = new Venue(store, new Audience(ctx), ctx);
    this.gatekeeper = new Gatekeeper(store.keys);
    ctx.blockConcurrencyWhile(() => this.venue.wake());
  }

  override fetch(request: Request): Promise<Response> {
    return dispatch(request, this.venue, this.gatekeeper);
  }

  override webSocketMessage(socket: WebSocket, message: string | ArrayBuffer): void {
    receiveMessage(socket, message, this.venue, this.gatekeeper);
  }

  override webSocketClose(socket: WebSocket, code: number): void {
    this.venue.audience.close(socket, code);
  }

  override webSocketError(socket: WebSocket): void {
    this.venue.audience.close(socket, 1011);
  }

  override alarm(): void {
    this.venue.schedule.ring();
  }
}
