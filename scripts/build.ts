// Builds what the package ships: the Worker for `serve`, the command, and the client library with its types.

import { execFileSync } from "node:child_process";
import { chmod, rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { build } from "esbuild";

await rm("dist", { recursive: true, force: true });

const common = { bundle: true, format: "esm", target: "es2023", logLevel: "warning" } as const;
await Promise.all([
  build({
    ...common,
    entryPoints: ["src/worker.ts"],
    outfile: "dist/worker.js",
    conditions: ["workerd", "worker"],
    external: ["cloudflare:workers"],
  }),
  build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/cli.js",
    platform: "node",
    external: ["miniflare", "mqtt", "@peculiar/x509", "ws"],
  }),
  build({
    ...common,
    entryPoints: ["src/client/index.ts", "src/client/node.ts"],
    outdir: "dist/client",
    external: ["ws"],
  }),
]);
await chmod("dist/cli.js", 0o755);

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "-p", "src/client"], { stdio: "inherit" });
