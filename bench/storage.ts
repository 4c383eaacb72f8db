import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DAY, HOUR, SECOND } from "../src/time.ts";
import { median, printTable, range, timed } from "./figures.ts";
import { call, postEvents } from "./http.ts";
import { scratchFolder, startHub } from "./servers.ts";

/** A million events at this pace are most of a year, all in one room. */
const EVENT_EVERY = 30 * SECOND;
const HIBERNATES_WITHIN = 13 * SECOND;

async function rowsUsed(url: string): Promise<[read: number, written: number]> {
  const text = await call(`${url}/resources/metrics`);
  const total = (name: string) => Number(new RegExp(`^cinema_monitor_rows_${name}_total (\\d+)`, "m").exec(text)?.[1]);
  return [total("read"), total("written")];
}

/** The median time of some work, and the rows it reads and writes, less those of asking. */
async function costOf(
  url: string,
  times: number,
  work: (index: number) => Promise<unknown>,
): Promise<[number, number, number]> {
  await work(-1);
  const [[asking], [readBefore, writtenBefore]] = [await rowsUsed(url), await rowsUsed(url)];
  const durations: number[] = [];
  for (const index of range(times)) durations.push(await timed(() => work(index)));
  const [read, written] = await rowsUsed(url);
  return [median(durations), (read - readBefore - (readBefore - asking)) / times, (written - writtenBefore) / times];
}

async function costsWith(stored: number): Promise<Map<string, (number | string)[]>> {
  const data = scratchFolder();
  const { url, stop } = await startHub(data);
  const now = Date.now();
  for (let done = 0; done < stored; done += 10_000) {
    const timeOf = (index: number) => now - (stored - done - index) * EVENT_EVERY;
    await postEvents(
      url,
      range(10_000).map((index) => ({ room: 1, in: index % 3, out: 1, time: timeOf(index) })),
    );
  }
  const history = (span: number, step: number) =>
    call(`${url}/resources/rooms/1/history?from=${now - span}&to=${now}&step=${step}`);
  // Both hubs are to be measured with the same code compiled.
  for (const _ of range(1000)) await postEvents(url, { room: 2, in: 1 });

  const costs = new Map<string, (number | string)[]>([
    ["A day's history", await costOf(url, 50, () => history(DAY, 300))],
    ["An event an hour late", await costOf(url, 50, () => postEvents(url, { room: 1, in: 1, time: now - HOUR }))],
    ["An event six days late", await costOf(url, 10, () => postEvents(url, { room: 1, in: 1, time: now - 6 * DAY }))],
    ["The whole history", await costOf(url, 3, () => history(stored * EVENT_EVERY, DAY / SECOND))],
    ["A plain event", await costOf(url, 500, () => postEvents(url, { room: 1, in: 1 }))],
    ["An event with an id", await costOf(url, 500, (id) => postEvents(url, { room: 1, in: 1, id }))],
    [
      "An event with an id and a source",
      await costOf(url, 500, (id) => postEvents(url, { room: 1, in: 1, id, source: "door" })),
    ],
  ]);
  const wakings: number[] = [];
  for (const _ of range(5)) {
    await sleep(HIBERNATES_WITHIN);
    wakings.push(await timed(() => call(`${url}/resources/rooms`)));
  }
  costs.set("Waking, and listing the rooms", [median(wakings), "", ""]);
  await stop();

  const files = readdirSync(data, { recursive: true, encoding: "utf8" });
  const bytes = files.reduce((sum, file) => sum + statSync(join(data, file)).size, 0);
  console.log(`\n${stored.toLocaleString("en")} events take ${(bytes / 1e6).toFixed(0)} MB on disk.`);
  return costs;
}

export async function storage(): Promise<void> {
  const [small, large] = [await costsWith(100_000), await costsWith(1_000_000)];
  printTable(
    "With 100,000 and with 1,000,000 events stored",
    ["Work", "ms at 100,000", "ms at 1,000,000", "Rows read at 100,000", "Rows read at 1,000,000", "Rows written"],
    [...small].map(([work, [time = "", read = ""]]) => {
      const [largeTime = "", largeRead = "", written = ""] = large.get(work) ?? [];
      return [work, time, largeTime, read, largeRead, written];
    }),
  );
}
