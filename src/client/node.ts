import { WebSocket } from "ws";
import { HubClient as BrowserClient, type ClientOptions } from "./hub-client.ts";

export * from "./index.ts";

/** The same client, with a WebSocket: Node 20 has none of its own. */
export class HubClient extends BrowserClient {
  constructor(options: ClientOptions) {
    super({ WebSocket, ...options });
  }
}
