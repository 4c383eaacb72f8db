import { identified, type Sender, sourceOf } from "./sender.ts";

/** Terabee People Counting XL. Its reports also carry a user name and password, which go no further. */
export const terabee: Sender = (body) => {
  if (!("device_id" in body && ("count_in" in body || "count_out" in body))) return null;
  const { device_id, timestamp, count_in, count_out } = body;
  return [identified({ source: sourceOf(device_id), time: timestamp, totalIn: count_in, totalOut: count_out })];
};
