import type { Live } from "../app/live.ts";

export function zoneOptions({ settings }: Live): [string, string][] {
  const zones = new Set(["UTC", ...Intl.supportedValuesOf("timeZone"), settings?.timeZone ?? "UTC"]);
  return [...zones].map((zone) => [zone, zone.replaceAll("_", " ")]);
}
