import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { median, printTable, range, timed } from "./figures.ts";
import { call } from "./http.ts";
import { startWorker } from "./runtime.ts";
import { scratchFolder } from "./servers.ts";

/** A script and all that it imports at once. */
function loadedWith(name: string, loaded = new Map<string, Buffer>()): Buffer[] {
  const script = readFileSync(`public/assets/${name}`);
  loaded.set(name, script);
  for (const [, other = ""] of script.toString().matchAll(/(?:from|import)"\.\/([^"]+)"/g)) loadedWith(other, loaded);
  return [...loaded.values()];
}

async function startUp(name: "bare" | "clocked"): Promise<number> {
  const start = performance.now();
  const runtime = await startWorker(name, scratchFolder());
  const ms = performance.now() - start;
  await runtime.kill();
  return ms;
}

/** What has to stay small: the Worker, its start, and the wall's first load. */
export async function sizes(): Promise<void> {
  const kilobytes = (files: Buffer[]) => files.reduce((sum, file) => sum + gzipSync(file).length, 0) / 1000;
  const [starts, descriptions]: [number[], number[]] = [[], []];
  for (const _ of range(16)) starts.push((await startUp("clocked")) - (await startUp("bare")));
  for (const _ of range(9)) {
    const runtime = await startWorker("clocked", scratchFolder());
    await call(`${runtime.url}/health`);
    descriptions.push(await timed(() => call(`${runtime.url}/openapi.json`)));
    await runtime.kill();
  }
  printTable(
    "Sizes",
    ["What", "Measured", "Limit"],
    [
      ["The Worker, gzipped, KB", kilobytes([readFileSync("dist/worker.js")]), 3000],
      // The first of each includes its bundling.
      ["Its start, beyond the bare object's, ms", median(starts.slice(1)), 1000],
      ["An isolate's first /openapi.json, ms", median(descriptions), ""],
      ["The wall's scripts, gzipped, KB", kilobytes(loadedWith("main.js")), 50],
    ],
  );
}
