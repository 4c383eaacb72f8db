import { createHash } from "node:crypto";
import { readFile, rm } from "node:fs/promises";
import { relative, sep } from "node:path";
import { build } from "esbuild";

const STATIC_FILES = ["/", "/icon.svg", "/manifest.webmanifest"];

/** Bundles the dashboard into a folder that has the static files. An empty `hubUrl` means the page's own origin. */
export async function buildDashboard(folder: string, hubUrl: string): Promise<void> {
  // Wall screens are often TVs, whose browsers are some years old.
  const common = {
    bundle: true,
    minify: true,
    target: ["chrome108", "safari16", "firefox110"],
    logLevel: "warning" as const,
  };
  await rm(`${folder}/assets`, { recursive: true, force: true });
  const { metafile } = await build({
    ...common,
    entryPoints: ["src/dashboard/main.tsx", "src/dashboard/styles/main.css"],
    entryNames: "[name]",
    outdir: `${folder}/assets`,
    format: "esm",
    splitting: true,
    metafile: true,
    define: { HUB_URL: JSON.stringify(hubUrl) },
  });

  const built = Object.keys(metafile.outputs).map((path) => `/${relative(folder, path).replaceAll(sep, "/")}`);
  // A browser fetches the files anew when the service worker's text changes, so that has to depend on theirs.
  const hash = createHash("sha256");
  for (const path of [`${folder}/index.html`, ...Object.keys(metafile.outputs)]) hash.update(await readFile(path));
  await build({
    ...common,
    entryPoints: ["src/dashboard/service-worker.ts"],
    outfile: `${folder}/sw.js`,
    define: {
      FILES: JSON.stringify([...STATIC_FILES, ...built]),
      BUILD: JSON.stringify(hash.digest("hex").slice(0, 12)),
    },
  });
}
