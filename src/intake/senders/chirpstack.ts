import { at } from "../values/fields.ts";
import { type Sender, UNDECODED } from "./sender.ts";

/** ChirpStack v4's HTTP integration, which sends every type of event to one URL. */
export const chirpStack: Sender = (body, query) => {
  const device = at(body, "deviceInfo.devEui");
  if (device === undefined) return null;
  if ((query.get("event") ?? "up") !== "up") return [];
  const trouble = body.data && !body.object ? UNDECODED : undefined;
  return { device, time: body.time, id: body.deduplicationId, payload: body.object, trouble };
};
