// `npm run bench` runs every part. `npm run bench -- 1000 storage` runs those named, and `quick` is for tuning.

import { fanOut } from "./fan-out.ts";
import { files } from "./files.ts";
import { moving } from "./moving.ts";
import { runParts } from "./parts.ts";
import { HUB, SOCKET_IO } from "./servers.ts";
import { storage } from "./storage.ts";

await runParts(
  { 10: () => fanOut(10, 1), 1000: () => fanOut(1000, 3), 10000: () => fanOut(10_000, 1), storage, moving, files },
  { quick: () => fanOut(1000, 1, [HUB, SOCKET_IO]) },
);
