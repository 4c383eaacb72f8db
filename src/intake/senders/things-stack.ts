import { at } from "../values/fields.ts";
import { type Sender, sourceOf, UNDECODED } from "./sender.ts";

/** The Things Stack's webhooks. Only uplinks have counts. */
export const thingsStack: Sender = (body) => {
  if (!("end_device_ids" in body)) return null;
  const time = body.received_at ?? at(body, "uplink_message.received_at");
  // The frame counter starts again at each join, so it needs the time beside it. Zero is left out of the JSON.
  const id = sourceOf(time, at(body, "uplink_message.f_cnt") ?? 0);
  const payload = at(body, "uplink_message.decoded_payload");
  const trouble = at(body, "uplink_message.frm_payload") && !payload ? UNDECODED : undefined;
  return { device: at(body, "end_device_ids.device_id"), time, id, payload, trouble };
};
