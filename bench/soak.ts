// What takes too long for a test. `npm run soak` runs every part; `npm run soak -- kills` runs those named.

import { runParts } from "./parts.ts";
import { kills } from "./soak/kills.ts";
import { mixedTraffic } from "./soak/mixed-traffic.ts";
import { socketLimit } from "./soak/socket-limit.ts";
import { stalledReaders } from "./soak/stalled-readers.ts";

await runParts({ kills, stalled: stalledReaders, sockets: socketLimit, mixed: mixedTraffic });
