import { cpus } from "node:os";

type Parts = Record<string, () => Promise<void>>;

/** Runs the parts named on the command line, or else all but the `optional` ones. */
export async function runParts(usual: Parts, optional: Parts = {}): Promise<void> {
  const parts = new Map(Object.entries({ ...usual, ...optional }));
  console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}`);
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(usual)) {
    const part = parts.get(name);
    if (!part) throw new Error(`There is no part "${name}". The parts are ${[...parts.keys()].join(", ")}.`);
    await part();
  }
}
