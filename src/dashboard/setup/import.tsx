import { useState } from "preact/hooks";
import { HubError, type Receipt, type Remark, type RowError } from "../../client/index.ts";
import { plural } from "../../common/words.ts";
import { type Advice, advised } from "../../protocol/advice.ts";
import { LIMITS } from "../../protocol/limits.ts";
import { hub } from "../app/hub.ts";
import type { ViewProps } from "../app/view.ts";
import { Field, type Fields, Form, Select } from "../ui/form.tsx";
import { roomOptions } from "../ui/room-picker.tsx";
import { Section } from "./parts.tsx";

const DATE_ORDERS: [string, string][] = [
  ["", "Automatic"],
  ["dmy", "Day first"],
  ["mdy", "Month first"],
];
const AFTER_SKIPPING = "Import the corrected rows in a file of their own, or the others will count twice.";
const MOST_LISTED = 200;

const IN_FORM_WORDS: Advice = {
  column_unread: (field) => `name it under Other column names, as ${field}:<column>`,
  date_order: () => "choose the order under Dates",
  dates_day_first: () => "for the other order, choose it under Dates",
  field_twice: (field) => `choose one under Other column names, as ${field}:<name>`,
  no_count_column: () => "name the column under Other column names, as occupation:<column>",
  room_missing: () => "give it in the file or under Room",
  two_counts: () => "choose one under Other column names",
};

const inFormWords = (remark: Remark): string => advised(remark, IN_FORM_WORDS);

/** FNV-1a, since pages on plain http have no `crypto.subtle`. The hub refuses a collision; it loses nothing. */
async function checksumOf(blob: Blob): Promise<string> {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  return `${bytes.length}-${bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0}`;
}

export function Import({ live }: ViewProps) {
  const [errors, setErrors] = useState<RowError[]>([]);

  const upload = async ({ room, dateOrder, map, skipInvalid }: Fields, data: FormData): Promise<string> => {
    const file = data.get("file") as File;
    setErrors([]);
    if (file.size > LIMITS.bodyBytes)
      throw new Error("This file is over 1 MiB. Send it with the command: cinema-monitor import FILE");
    // The same file sent again, by a second click or after a lost answer, counts once.
    const identity = `import-${await checksumOf(new Blob([JSON.stringify([room, dateOrder, map]), file]))}`;
    try {
      const {
        accepted,
        duplicates,
        skipped = [],
        remarks = [],
      } = await hub.request<Receipt>("/resources/cinemaevent", {
        method: "POST",
        query: { room, dateOrder, map, skipInvalid },
        headers: { "Idempotency-Key": identity },
        body: file,
      });
      setErrors(skipped);
      const summary = `Imported ${plural(accepted, "event")}; ${duplicates} already there, ${skipped.length} skipped.`;
      const advice = skipped.length > 0 ? [AFTER_SKIPPING] : [];
      const others = remarks.filter(({ code }) => code !== "row_skipped" && code !== "more_warnings");
      return [summary, ...advice, ...others.map(inFormWords)].join(" ");
    } catch (error) {
      if (!(error instanceof HubError) || error.isTemporary) throw error;
      setErrors(error.errors);
      throw new Error(`Nothing was imported: ${error.remark ? inFormWords(error.remark) : error.message}`);
    }
  };

  return (
    <Section
      title="Import a file"
      hint="CSV, TSV or JSON, as it was saved. It needs a count column (occupation, party size, or in and out), and may have room and time."
    >
      <Form label="Import" action="Import" onSubmit={upload}>
        <Field label="File" wide>
          <input name="file" type="file" required />
        </Field>
        <Field label="Room">
          <Select name="room" options={roomOptions(live, "As the file says")} />
        </Field>
        <Field label="Dates">
          <Select name="dateOrder" options={DATE_ORDERS} />
        </Field>
        <Field label="Other column names" wide>
          <input name="map" placeholder="room:Hall,occupation:People" />
        </Field>
        <fieldset aria-label="Bad rows">
          <label class="tick">
            <input type="checkbox" name="skipInvalid" value="true" /> Import the good rows even if some are bad
          </label>
        </fieldset>
      </Form>
      {errors.length > 0 && (
        <table>
          <thead>
            <tr>
              <th>Row</th>
              <th>What is wrong</th>
            </tr>
          </thead>
          <tbody>
            {errors.slice(0, MOST_LISTED).map(({ row, ...remark }, index) => (
              <tr key={index}>
                <td>{row}</td>
                <td>{inFormWords(remark)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Section>
  );
}
