// The bare object, in a process of its own as the hub is.

import { startWorker } from "./runtime.ts";
import { scratchFolder } from "./servers.ts";

console.log(`ready on ${(await startWorker("bare", scratchFolder())).url}`);
