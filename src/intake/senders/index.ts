import { Problem, quote } from "../../protocol/problem.ts";
import { isRecord } from "../../protocol/schema.ts";
import { refuseDeepNesting } from "../formats/document.ts";
import { type Draft, draftFrom, type FieldMap, hasCount } from "../values/fields.ts";
import { axis } from "./axis.ts";
import { chirpStack } from "./chirpstack.ts";
import { type Envelope, openCloudEvent } from "./cloudevents.ts";
import { hikvision } from "./hikvision.ts";
import { hub } from "./hub.ts";
import { milesight } from "./milesight.ts";
import { openWebhookPayload } from "./standard-webhooks.ts";
import { terabee } from "./terabee.ts";
import { thingsStack } from "./things-stack.ts";
import { vergeSense } from "./vergesense.ts";
import { xovis } from "./xovis.ts";

const SENDERS = [milesight, thingsStack, chirpStack, axis, xovis, hikvision, terabee, vergeSense, hub];

export interface Recognition {
  map: FieldMap;
  query: URLSearchParams;
}

/** The events in one value of a body, whoever sent it. */
export function recognise(value: unknown, context: Recognition): Draft[] {
  if (!isRecord(value)) {
    throw new Problem("invalid", `an event must be an object such as {"room":1,"occupation":42} (got ${quote(value)})`);
  }
  const cloudEvent = openCloudEvent(value);
  // Where the user says how to read a body, that comes before what we take it for.
  if (Object.keys(context.map).length > 0) {
    const mapped = draftFrom(value, context.map);
    if (hasCount(mapped)) return withDefaults([mapped], cloudEvent?.defaults ?? {});
  }
  if (cloudEvent) return unwrap(cloudEvent, context);

  for (const sender of SENDERS) {
    const drafts = sender(value, context.query);
    if (drafts) return drafts;
  }
  const payload = openWebhookPayload(value);
  return payload ? unwrap(payload, context) : [draftFrom(value, context.map)];
}

function unwrap({ data, defaults }: Envelope, context: Recognition): Draft[] {
  refuseDeepNesting(data);
  const values: unknown[] = Array.isArray(data) ? data : [data ?? {}];
  const drafts = values.flatMap((value) => recognise(value, context));
  return withDefaults(drafts, defaults);
}

/** Events that share an envelope's id are told apart by their position in it. */
export function withDefaults(drafts: Draft[], { id, source, time }: Draft, position = 0): Draft[] {
  return drafts.map((draft, index) => ({
    ...draft,
    source: draft.source ?? source,
    time: draft.time ?? (draft.date === undefined ? time : undefined),
    id: draft.id ?? (id && typeof id === "string" && position + index > 0 ? `${id}#${position + index}` : id),
  }));
}
