// Runs the bare object exactly as `serve` runs the hub.

import { join } from "node:path";
import { build } from "esbuild";
import { Miniflare } from "miniflare";
import { miniflareOptions } from "../../src/cli/hub/miniflare-options.ts";

const [folder = ""] = process.argv.slice(2);
const path = join(folder, "worker.js");
await build({
  entryPoints: ["bench/bare/object.ts"],
  outfile: path,
  bundle: true,
  format: "esm",
  external: ["cloudflare:workers"],
});

const options = miniflareOptions({ address: "127.0.0.1", port: 0, family: "IPv4" }, folder, {});
Object.assign(options.workers[0] ?? {}, { modules: [{ type: "ESModule", path }], modulesRoot: folder });
console.log(`ready on ${await new Miniflare(options).unsafeGetDirectURL()}`);
