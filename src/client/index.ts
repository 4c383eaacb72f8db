export type * from "../protocol/index.ts";
export { HubError } from "./errors.ts";
export { type ClientOptions, HubClient, newId, type RequestOptions, type SubscribeOptions } from "./hub-client.ts";
export type { Listeners, Socket, Status, Subscription } from "./subscription.ts";
