import { identified, type Sender, sourceOf } from "./sender.ts";

/** VergeSense. A null count means that the space's sensors have nothing to say, not that it is empty. */
export const vergeSense: Sender = (body) => {
  if (!("event_type" in body && ("space_id" in body || "person_count" in body))) return null;
  if (body.event_type !== "space_report" || (body.person_count ?? null) === null) return [];
  return [identified({ source: sourceOf(body.space_id), time: body.timestamp, occupation: body.person_count })];
};
