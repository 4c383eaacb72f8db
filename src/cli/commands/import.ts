import { type HubClient, HubError, type Receipt, type RowError, type Settings } from "../../client/node.ts";
import { describe } from "../../intake/faults.ts";
import { dateOrderIn, type IntakeOptions, IntakeQuery, intakeOptions, readEvents } from "../../intake/read-events.ts";
import type { DateOrder } from "../../intake/times.ts";
import { parse } from "../../schema.ts";
import { figure, plural } from "../../words.ts";
import { type Command, clientFor, Failure, HUB_OPTIONS, interruption, warn } from "../command.ts";
import { type FileParts, openFile } from "../import/file-parts.ts";
import { inPieces } from "../import/pieces.ts";
import { clearProgress, showProgress } from "../import/progress.ts";
import { Spool } from "../import/spool.ts";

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
      if (error instanceof Error) error.message = inFlags(error.message);
      throw error;
    }
  },
};

/** The readers are the hub's, and their advice is in query parameters. */
function inFlags(message: string): string {
  return message.replace(/\?(room|map|dateOrder)=/g, (_, name) => `--${name === "dateOrder" ? "date-order" : name} `);
}

function report(message: string): void {
  clearProgress();
  warn(inFlags(message));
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
    const batch = readEvents(part, { ...options, dateOrder, skipInvalid: true }, timeZone);
    for (const fault of batch.skipped) {
      if (!options.skipInvalid)
        throw new Failure(`${describe(fault)}. Nothing was sent; --skip-invalid sends the good rows.`);
      report(`Skipped ${describe(fault)}`);
    }
    for (const warning of batch.warnings) warnings.add(warning);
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
    const inFile = ({ row, detail }: RowError) =>
      `${events[row - 1]?.place.unit} ${events[row - 1]?.place.number}: ${detail}`;
    const request = { method: "POST", query: { skipInvalid }, body: new Blob([body]), retries: 5 } as const;
    const receipt = await client
      .request<Receipt>("/resources/cinemaevent", { ...request, headers: { "Idempotency-Key": idempotencyKey } })
      .catch((error) => {
        if (!(error instanceof HubError)) throw error;
        const cause = error.errors[0] ? `${inFile(error.errors[0])}.` : error.message;
        throw new HubError(
          `${cause} ${done} of ${spool.size} events were sent; it is safe to run this again.`,
          error.status,
        );
      });

    for (const skipped of receipt.skipped ?? []) report(`Skipped ${inFile(skipped)}`);
    for (const warning of receipt.warnings)
      if (!/^(Skipped|And) /.test(warning)) warnings.add(warning.replace(/^event \d+: /, "A "));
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
