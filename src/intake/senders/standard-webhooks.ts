import { draftFrom, hasCount } from "../values/fields.ts";
import type { Envelope } from "./cloudevents.ts";

/** The payload that Standard Webhooks recommends: `{type, timestamp, data}`. */
export function openWebhookPayload(body: Record<string, unknown>): Envelope | null {
  if (typeof body.data !== "object" || body.data === null || hasCount(draftFrom(body, {}))) return null;
  return { data: body.data, defaults: { time: body.timestamp } };
}
