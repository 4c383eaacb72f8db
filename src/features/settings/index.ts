import * as v from "valibot";
import type { Feature } from "../../hub/feature.ts";
import { operation } from "../../hub/operation.ts";
import { line, TimeZone, wholeNumber } from "../../protocol/schema.ts";
import * as shapes from "../../protocol/shapes/index.ts";
import { recordChange } from "../journal/record.ts";

const getSettings = operation({
  summary: "The venue's settings.",
  returns: shapes.Settings,
  run: ({ venue }) => venue.store.state.settings(),
});

const putSettings = operation({
  summary: "Change settings. Those left out stay as they are.",
  body: v.object({
    name: v.optional(line(100)),
    timeZone: v.optional(TimeZone),
    resetAt: v.nullish(
      v.pipe(v.string("must be text"), v.regex(/^([01]\d|2[0-3]):[0-5]\d$/, "must be a time such as 04:00, or null")),
    ),
    staleAfterMinutes: v.optional(wholeNumber(1, 10_080)),
    retentionDays: v.optional(wholeNumber(1, 36_500)),
  }),
  returns: shapes.Settings,
  run({ venue, caller, body }) {
    const { state } = venue.store;
    const before = state.settings();
    const after = { ...before, ...body };
    venue.change((change) => {
      state.saveSettings(after);
      recordChange(change, caller, { kind: "settings", name: "the settings" }, before, after);
      for (const hook of venue.hooks) hook.settingsChanged?.(before, after, change);
      change.resendSnapshot();
    });
    venue.schedule.plan();
    return after;
  },
});

export const settings = {
  operations: { getSettings, putSettings },
} satisfies Feature;
