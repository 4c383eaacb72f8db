import { at } from "../values/fields.ts";
import type { Sender } from "./sender.ts";

/** Another hub's outgoing webhook. An update is a head count; an alert has none. */
export const hub: Sender = (body) => {
  if (body.type === "alert" && at(body, "data.alert") !== undefined) return [];
  if (body.type !== "update" || at(body, "data.seq") === undefined) return null;
  const [room, occupation, time] = ["room", "occupation", "time"].map((field) => at(body.data, field));
  return occupation === null
    ? []
    : [{ room, occupation, time, nature: at(body, "data.doubts") ? "doubtful" : undefined }];
};
