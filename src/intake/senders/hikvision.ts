import { at } from "../values/fields.ts";
import { identified, type Sender, sourceOf } from "./sender.ts";

/** Hikvision cameras, which send every kind of alert to one URL. */
export const hikvision: Sender = ({ EventNotificationAlert: alert }) => {
  if (alert === undefined) return null;
  const counting = at(alert, "peopleCounting");
  const method = at(counting, "statisticalMethods");
  if (counting === undefined) return [];

  const source = sourceOf(at(alert, "macAddress") ?? at(alert, "ipAddress") ?? "hikvision", at(alert, "channelID"));
  const [entered, exited] = [at(counting, "enter"), at(counting, "exit")];
  const time = at(counting, "TimeRange.endTime") ?? at(alert, "dateTime");
  if (method !== "realTime" && method !== "timeRange") {
    const trouble = "a single crossing is also in the next total or period. Turn on realTime or timeRange uploads";
    return { device: source, time, payload: { enter: entered, exit: exited }, trouble };
  }
  const counts = method === "realTime" ? { totalIn: entered, totalOut: exited } : { in: entered, out: exited };
  return [identified({ source, time, ...counts })];
};
