import { at, hasCount } from "../values/fields.ts";
import { identified, listAt, type Sender, sourceOf } from "./sender.ts";

/** Xovis firmware 5. Forward counts as in; a sensor mounted the other way is assigned `outOf` its room. */
export const xovis: Sender = (body) => {
  if (!("logics_data" in body)) return null;
  const device = at(body, "logics_data.sensor_info.serial_number") ?? "xovis";
  return listAt(body, "logics_data.logics")
    .flatMap((logic) =>
      listAt(logic, "records").map((record) => {
        const count = (name: string) => {
          const entry = listAt(record, "counts").find((entry) => at(entry, "name") === name);
          return at(entry, "value");
        };
        const balance = count("balance");
        const counts = balance === undefined ? { in: count("fw"), out: count("bw") } : { occupation: balance };
        return identified({ source: sourceOf(device, at(logic, "id")), time: at(record, "to"), ...counts });
      }),
    )
    .filter(hasCount);
};
