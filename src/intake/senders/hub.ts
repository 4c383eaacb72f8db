import { at } from "../values/fields.ts";
import type { Sender } from "./sender.ts";

/** Another hub's outgoing webhook. An update is a head count; an alert has none. */
export const hub: Sender = (body) => {
  if (body.type === "alert" && at(body, "data.alert") !== undefined) return [];
  if (body.type !== "update" || at(body, "data.seq") === undefined) return null;
  const [room, occupation, time] = ["room", "occupation", "time"].map((field) => at(body.data, field));
  // No event can leave a room without a count, so a doubted zero stands for one that has been taken back.
  if (occupation === null)
    return body.countWithdrawn ? [{ room, occupation: 0, time: body.timestamp, nature: "doubtful" }] : [];
  const heldAt = Date.parse(String(body.timestamp)) || undefined;
  return [{ room, occupation, time, heldAt, nature: at(body, "data.doubts") ? "doubtful" : undefined }];
};
