import { type HubClient, HubError, type Receipt, type RowError, type Settings } from "../../client/node.ts";
import { figure, plural } from "../../common/words.ts";
import { located } from "../../intake/faults.ts";
import { dateOrderIn, type IntakeOptions, IntakeQuery, intakeOptions, readEvents } from "../../intake/read-events.ts";
import type { DateOrder } from "../../intake/values/times.ts";
import { parse } from "../../protocol/schema.ts";
import { type FileParts, openFile } from "../import/file-parts.ts";
import { inPieces } from "../import/pieces.ts";
import { Spool } from "../import/spool.ts";
import { inFlags, messageOf } from "../terminal/advice.ts";
import { type Command, clientFor, Failure, HUB_OPTIONS, interruption, warn } from "../terminal/command.ts";
import { clearProgress, showProgress } from "../terminal/progress.ts";

export const importFile: Command = {
  summary: "Send a file of events, of any size. After an interruption, run it again: nothing counts twice.",
  argument: "FILE",
  options: {
    room: { value: "ROOM", help: "the room of rows that name none" },
    map: { value: "PAIRS", help: "other column names, such as room:location,occupation:count" },
    "date-order": { value: "dmy|mdy", help: "how to read a date such as 03/04/2025" },
    "skip-invalid": { help: "send the good rows and list the others" },
    ...HUB_OPTIONS,
  },
  example: "cinema-monitor import counts.csv --room 1",
  async run(flags, path = "") {
    const client = clientFor(flags);
    const spool = new Spool();
    process.once("exit", () => spool.remove());
    interruption().addEventListener("abort", () => {
      report("Interrupted. Run the same command again to finish; nothing will count twice.");
      process.exit(130);
    });
    try {
      const query = {
        room: flags.room,
        map: flags.map,
        dateOrder: flags["date-order"],
        skipInvalid: flags["skip-invalid"],
      };
      const options = intakeOptions(parse(IntakeQuery, query, "the options"));
      const parts = await openFile(path, options.map);
      const { timeZone } = await client.request<Settings>("/resources/settings");
      const skipped = await readInto(spool, parts, options, timeZone);
      const sent = await sendFrom(spool, client, options);
      console.log(
        `Imported ${plural(sent.accepted, "event")} (${figure(sent.duplicates)} already there, ${figure(skipped + sent.skipped)} skipped).`,
      );
      const uncounted = spool.size - sent.accepted - sent.duplicates - sent.skipped;
      if (uncounted > 0) warn(`${uncounted} events were not counted; see the warnings above.`);
    } catch (error) {
      clearProgress();
      throw error;
    }
  },
};

function report(message: string): void {
  clearProgress();
  warn(message);
}

async function findDateOrder(parts: FileParts, options: IntakeOptions): Promise<DateOrder | undefined> {
  for await (const part of parts()) {
    const order = dateOrderIn(part, options);
    if (order) return order;
  }
  return undefined;
}

/** Checks the whole file before any of it is sent. Returns how many rows were skipped. */
async function readInto(spool: Spool, parts: FileParts, options: IntakeOptions, timeZone: string): Promise<number> {
  const dateOrder = options.dateOrder ?? (await findDateOrder(parts, options));
  const warnings = new Set<string>();
  let skipped = 0;
  for await (const part of parts()) {
    const batch = readEvents(part, { ...options, dateOrder, skipInvalid: true, timeZone });
    for (const fault of batch.skipped) {
      if (!options.skipInvalid)
        throw new Failure(`${messageOf(located(fault))}. Nothing was sent; --skip-invalid sends the good rows.`);
      report(`Skipped ${messageOf(located(fault))}`);
    }
    for (const warning of batch.warnings) warnings.add(inFlags(warning));
    skipped += batch.skipped.length;
    spool.add(batch.events);
    showProgress("Reading", spool.size);
  }
  warnings.forEach(report);
  return skipped;
}

async function sendFrom(spool: Spool, client: HubClient, { skipInvalid }: IntakeOptions) {
  const total = { accepted: 0, duplicates: 0, skipped: 0 };
  const warnings = new Set<string>();
  let done = 0;
  for (const { events, body, idempotencyKey } of inPieces(spool.inOrder())) {
    // The hub numbers a piece's events from 1; the user knows them by their place in the file.
    const inFile = ({ row, ...remark }: RowError) =>
      `${events[row - 1]?.place.unit} ${events[row - 1]?.place.number}: ${inFlags(remark)}`;
    const request = { method: "POST", query: { skipInvalid }, body: new Blob([body]), retries: 5 } as const;
    const receipt = await client
      .request<Receipt>("/resources/cinemaevent", { ...request, headers: { "Idempotency-Key": idempotencyKey } })
      .catch((error) => {
        if (!(error instanceof HubError)) throw error;
        const cause = error.errors[0] ? `${inFile(error.errors[0])}.` : messageOf(error);
        throw new HubError(
          `${cause} ${done} of ${spool.size} events were sent; it is safe to run this again.`,
          error.status,
        );
      });

    for (const skipped of receipt.skipped ?? []) report(`Skipped ${inFile(skipped)}`);
    for (const remark of receipt.remarks ?? []) {
      if (remark.code === "time_replaced")
        warnings.add("A time was in the future or from an unset clock, so the time of arrival was used.");
      else if (remark.code !== "row_skipped" && remark.code !== "more_warnings") warnings.add(inFlags(remark));
    }
    total.accepted += receipt.accepted;
    total.duplicates += receipt.duplicates;
    total.skipped += receipt.skipped?.length ?? 0;
    done += events.length;
    showProgress("Sending", done, spool.size);
  }
  clearProgress();
  warnings.forEach(report);
  return total;
}
