import { once } from "node:events";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { Miniflare } from "miniflare";
import { miniflareOptions } from "../src/cli/hub/miniflare-options.ts";
import { captureRuntime } from "../src/cli/hub/runtime-process.ts";
import { ADMIN_TOKEN, scratchFolder } from "./servers.ts";

export interface Runtime {
  url: string;
  /** Sends the runtime SIGKILL. */
  kill(): Promise<void>;
}

const bundles = new Map<string, string>();

function bundle(name: string): string {
  const folder = bundles.get(name) ?? scratchFolder();
  if (bundles.has(name)) return folder;
  buildSync({
    entryPoints: [`bench/workers/${name}.ts`],
    outfile: join(folder, "worker.js"),
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker"],
    external: ["cloudflare:workers"],
  });
  bundles.set(name, folder);
  return folder;
}

/** Runs one of `bench/workers` as `serve` runs the hub, on the storage in `data`. */
export async function startWorker(name: "bare" | "clocked" | "released", data: string): Promise<Runtime> {
  const modulesRoot = bundle(name);
  const options = miniflareOptions({ address: "127.0.0.1", port: 0, family: "IPv4" }, data, { ADMIN_TOKEN });
  const modules = [{ type: "ESModule", path: join(modulesRoot, "worker.js") }];
  Object.assign(options.workers[0] ?? {}, { modules, modulesRoot });
  const miniflare = new Miniflare({
    ...options,
    handleRuntimeStdio(stdout: NodeJS.ReadableStream, stderr: NodeJS.ReadableStream) {
      stdout.resume();
      stderr.resume();
    },
  });
  const runtime = await captureRuntime(() => miniflare.ready);
  return {
    url: (await miniflare.unsafeGetDirectURL()).origin,
    async kill() {
      runtime.kill("SIGKILL");
      await once(runtime, "exit");
      await miniflare.dispose();
    },
  };
}
