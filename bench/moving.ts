import { setTimeout as sleep } from "node:timers/promises";
import { HubClient, type RequestOptions } from "../src/client/node.ts";
import { DAY, HOUR, rfc3339 } from "../src/common/time.ts";
import type { Usage } from "../src/protocol/index.ts";
import { backupOf, restoreFrom } from "../src/transfer/backups.ts";
import { sendImport } from "../src/transfer/importing.ts";
import { readFile } from "../src/transfer/reading.ts";
import { median, printTable, range, timed, until } from "./figures.ts";
import { ADMIN_TOKEN, memoryOf, scratchFolder, startHub } from "./servers.ts";

const ROOMS = 12;
const YEAR = 365 * DAY;

class TimingClient extends HubClient {
  longest = 0;

  override async fetch(path: string, options?: RequestOptions): Promise<Response> {
    const start = performance.now();
    return super.fetch(path, options).finally(() => {
      this.longest = Math.max(this.longest, performance.now() - start);
    });
  }
}

async function isIdle(client: HubClient): Promise<boolean> {
  const rowsRead = async () => (await client.request<Usage>("/resources/usage")).rowsRead.used;
  const before = await rowsRead();
  await sleep(1000);
  return (await rowsRead()) - before < 10;
}

/** A year of twelve rooms, imported, backed up and restored while a live event is sent ten times a second. */
export async function moving(): Promise<void> {
  const rows: (string | number)[][] = [];
  const reports: (string | number)[][] = [];
  for (const size of [100_000, 1_000_000]) {
    const hubs = [await startHub(scratchFolder()), await startHub(scratchFolder())];
    const measure = async (name: string, index: number, work: (client: HubClient) => Promise<unknown>) => {
      const hub = hubs[index] as (typeof hubs)[number];
      const [client, live] = range(2).map(() => new TimingClient({ url: hub.url, key: ADMIN_TOKEN })) as [
        TimingClient,
        TimingClient,
      ];
      let [isDone, memory] = [false, 0];
      const sending = (async () => {
        for (let sent = 0; !isDone; await sleep(100)) {
          await live.publish({ room: "live", in: 1 });
          if (sent++ % 10 === 0) memory = Math.max(memory, memoryOf(hub));
        }
      })();
      const ms = await timed(() => work(client));
      isDone = true;
      await sending;
      rows.push([name, size, ms / 1000, client.longest, live.longest, memory / 1e6]);
      return client;
    };

    const start = Date.now() - YEAR - DAY;
    const lines = range(size).map(
      (row) => `${1 + (row % ROOMS)},${rfc3339(start + Math.round((row * YEAR) / size))},${row % 5},2\n`,
    );
    const reading = await readFile(new Blob([`room,time,in,out\n${lines.join("")}`]), { timeZone: "UTC" }, () => {});
    const client = await measure("Import", 0, (hub) => sendImport(hub, reading, "year", false, () => {}));
    let backup = new Blob([]);
    await measure("Backup", 0, async (hub) => {
      backup = await new Response(backupOf(hub, () => {})).blob();
    });
    await measure("Restore", 1, (hub) => restoreFrom(hub, backup, true, () => {}));

    const shows = (room: number) =>
      range(365 * 5).map((show) => ({
        room,
        title: `Film ${show >> 5}`,
        start: start + Math.floor(show / 5) * DAY + (show % 5) * 3 * HOUR,
        minutes: 120,
        sold: 50,
      }));
    for (const room of range(ROOMS))
      await client.request("/resources/shows", { method: "POST", body: shows(room + 1) });
    await until(() => isIdle(client), "the hub had worked out the figures of the past shows", 600);
    const [from, to] = [start, start + YEAR].map((time) => rfc3339(time).slice(0, 10));
    const times = [];
    for (const by of ["day", "room", "film", "hour"]) {
      const durations = [];
      for (const _ of range(9))
        durations.push(await timed(() => client.request("/resources/report", { query: { from, to, by } })));
      times.push(median(durations));
    }
    reports.push([size, ...times]);
    for (const hub of hubs) await hub.stop();
  }
  printTable(
    "Moving events",
    ["Work", "Events", "Seconds", "Longest request, ms", "Longest live event, ms", "Most resident, MB"],
    rows,
  );
  printTable(
    "A year's report of 12 rooms and 21,900 shows, ms",
    ["Events", "By day", "By room", "By film", "By hour"],
    reports,
  );
}
