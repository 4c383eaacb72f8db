import { at } from "../values/fields.ts";
import { draftsFromUplink } from "./lorawan.ts";
import type { Sender } from "./sender.ts";

/** ChirpStack v4's HTTP integration, which sends every type of event to one URL. */
export const chirpStack: Sender = (body, query) => {
  const device = at(body, "deviceInfo.devEui");
  if (device === undefined) return null;
  if ((query.get("event") ?? "up") !== "up") return [];
  return draftsFromUplink({ device, time: body.time, id: body.deduplicationId, payload: body.object });
};
