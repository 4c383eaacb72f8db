import { at, type Draft } from "../values/fields.ts";
import { identified, listAt, type Sender, sourceOf } from "./sender.ts";

/** Milesight VS121-P, VS125, VS133 and VS135, by HTTP push. */
export const milesight: Sender = (body) => {
  const device = at(body, "device_info.device_sn") ?? at(body, "device_info.device_mac") ?? body.device_sn ?? body.sn;
  const time = at(body, "time_info.end_time") ?? at(body, "time_info.time") ?? body.time;

  if (body.current_total !== undefined) {
    const source = sourceOf(device ?? body.device_mac ?? body.mac ?? body.device ?? "milesight");
    return [identified({ source, time, occupation: body.current_total })];
  }
  if (!["device_info", "line_total_data", "line_periodic_data"].some((name) => name in body)) return null;

  const lines = (section: string, counts: (numbers: unknown) => Draft) =>
    listAt(body, section).map((line) => {
      const source = sourceOf(device ?? "milesight", at(line, "line"));
      // The VS125 puts a line's numbers under `total`, beside those for children and staff.
      return identified({ source, time, ...counts(at(line, "total") ?? line) });
    });
  const totals = lines("line_total_data", (n) => ({ totalIn: at(n, "in_counted"), totalOut: at(n, "out_counted") }));
  const flows = lines("line_periodic_data", (n) => ({ in: at(n, "in"), out: at(n, "out") }));
  const totalled = new Set(totals.map(({ source }) => source));
  return [...totals, ...flows.filter(({ source }) => !totalled.has(source))];
};
