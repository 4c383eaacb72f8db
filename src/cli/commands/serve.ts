import { once } from "node:events";
import { resolve } from "node:path";
import { type HubOptions, type LocalHub, startHub, VARIABLES } from "../hub/local-hub.ts";
import { type Command, type Flags, interruption, type Option, wholeFlag } from "../terminal/command.ts";

const DEFAULT_DATA = "cinema-monitor-data";

export const PORT_OPTION: Option = { value: "PORT", help: "default 8787; 0 takes any free port" };

export const serve: Command = {
  summary: "Run a hub and its dashboard on this machine, with storage on disk.",
  options: {
    port: PORT_OPTION,
    host: { value: "HOST", help: "default 127.0.0.1; any other needs ADMIN_TOKEN" },
    data: { value: "DIR", help: `where to keep the data; default ./${DEFAULT_DATA}` },
  },
  example: `ADMIN_TOKEN=… cinema-monitor serve --host 0.0.0.0\n\nIt reads ${VARIABLES.join(", ")} from the environment.`,
  run(flags) {
    const data = resolve(flags.data ?? DEFAULT_DATA);
    const variables = Object.fromEntries(
      VARIABLES.flatMap((name) => (process.env[name] ? [[name, process.env[name]]] : [])),
    );
    return withHub(flags, { data, variables }, async ({ url }, signal) => {
      console.log(`Cinema Monitor is ready on ${url} with its data in ${data}`);
      await once(signal, "abort");
    });
  },
};

/** Keeps a hub running for as long as `use` does, which should be until its signal aborts. */
export async function withHub(
  flags: Flags,
  options: Pick<HubOptions, "data" | "variables">,
  use: (hub: LocalHub, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const port = wholeFlag(flags, "port", 0, 65_535) ?? 8787;
  const hub = await startHub({ ...options, port, host: flags.host ?? "127.0.0.1" });
  // Miniflare's own handlers would end the process on the spot, with an error code.
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.removeAllListeners(name);
  const signal = interruption();
  try {
    await Promise.race([use(hub, signal), hub.crashed]);
  } catch (error) {
    // Ctrl-C reaches the runtime as well as this process.
    if (!signal.aborted) throw error;
  } finally {
    await hub.stop();
  }
}
