import { median, printTable, range, timed } from "./figures.ts";
import { call } from "./http.ts";
import { startHub } from "./servers.ts";

/** Long enough that a mebibyte stays under the limit on events. */
const ROW_BYTES = 106;

type Row = { room: number; in: number; time: string };

const FORMATS: Record<string, (rows: Row[]) => string> = {
  CSV: (rows) =>
    `room;in;time;note\n${rows.map((row) => `${Object.values(row).join(";")};`.padEnd(ROW_BYTES - 1, "x")).join("\n")}`,
  JSON: (rows) => `[${rows.map((row) => JSON.stringify(row).padEnd(ROW_BYTES - 1)).join()}]`,
  "JSON Lines": (rows) => rows.map((row) => JSON.stringify(row).padEnd(ROW_BYTES - 1)).join("\n"),
};

export async function files(): Promise<void> {
  const { url, stop } = await startHub();
  let room = 0;
  const timeFor = async (write: (rows: Row[]) => string, kibibytes: number) => {
    const durations: number[] = [];
    for (const _ of range(9)) {
      room++;
      const timeOf = (minute: number) => new Date(Date.UTC(2025, 2, 4, 0, minute)).toISOString().slice(0, 16);
      const body = write(
        range(Math.floor((kibibytes * 1024 - 20) / ROW_BYTES)).map((minute) => ({ room, in: 1, time: timeOf(minute) })),
      );
      durations.push(await timed(() => call(`${url}/resources/cinemaevent`, body)));
    }
    return median(durations);
  };

  const rows: (string | number)[][] = [];
  for (const [name, write] of Object.entries(FORMATS)) {
    const [large, small] = [await timeFor(write, 1024), await timeFor(write, 100)];
    rows.push([name, small, large, large / small]);
  }
  await stop();
  printTable("Posting a file", ["Format", "100 KiB, ms", "1 MiB, ms", "Ratio"], rows);
}
