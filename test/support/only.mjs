// `vitest run`, where the name of a folder means that folder alone. To vitest, `cli` also means `client` and `clicker`.

import { readdirSync } from "node:fs";
import { parseCLI, startVitest } from "vitest/node";

const folders = readdirSync("test");
const { filter, options } = parseCLI(["vitest", "run", ...process.argv.slice(2)]);
const paths = filter.map((name) => (folders.includes(name) ? `test/${name}/` : name));
await startVitest("test", paths, options);
