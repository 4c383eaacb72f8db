import { startCommand } from "../scripts/processes.ts";
import type { Usage } from "../src/protocol/index.ts";
import { inFigures, range, timed } from "./figures.ts";
import { call } from "./http.ts";
import { ADMIN_TOKEN, scratchFolder } from "./servers.ts";

const REQUESTS = 10_000;
const AT_ONCE = 50;

/** How many of a crowd's requests get through to a public hub. */
export async function guests(): Promise<void> {
  const hub = await startCommand(["serve", "--port", "0", "--data", scratchFolder()], {
    ADMIN_TOKEN,
    PUBLIC_READ: "true",
  });
  const requestsSoFar = async () => (JSON.parse(await call(`${hub.url}/resources/usage`)) as Usage).requests.used;
  const before = await requestsSoFar();
  const ask = async () => {
    for (const _ of range(REQUESTS / AT_ONCE))
      await call(`${hub.url}/resources/public`, undefined, { Authorization: "" });
  };
  const ms = await timed(() => Promise.all(range(AT_ONCE).map(ask)));
  const reached = (await requestsSoFar()) - before - 1;
  await hub.stop();
  console.log(`\n${inFigures(REQUESTS)} guests' requests in ${inFigures(ms / 1000)} s reached the hub as ${reached}.`);
}
