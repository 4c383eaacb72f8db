import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Started, startCommand, startServer } from "../scripts/processes.ts";
import { HubClient } from "../src/client/node.ts";
import { HOUR } from "../src/common/time.ts";
import type { Room, Zone } from "../src/protocol/index.ts";

export const ADMIN_TOKEN = "benchmark";
const NCHAN_MODULE = "/usr/lib/nginx/modules/ngx_nchan_module.so";

/** A server under test, and what a client has to know to use it. */
export interface Contender {
  name: string;
  start(): Promise<Started>;
  socketPath: string;
  protocols: string[];
  dialect: "hub" | "socket.io" | "bare";
  /** The frame that completes a new dashboard's picture. */
  ready: RegExp;
  /** Nchan only passes on what it is given, so its senders number the updates. */
  relaysBody?: true;
  /** A frame stands for the updates that it skips. */
  skips?: true;
  /** The bare object that sends frames like its own, where that is not the usual one. */
  bare?: Contender;
}

export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "cinema-monitor-bench-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}
process.setMaxListeners(0);

export function startHub(data = scratchFolder(), port = "0"): Promise<Started> {
  return startCommand(["serve", "--port", port, "--data", data], { ADMIN_TOKEN });
}

const clientOf = ({ url }: Started) => new HubClient({ url, key: ADMIN_TOKEN });

async function startFurnishedHub(): Promise<Started> {
  const started = await startHub();
  const client = clientOf(started);
  const put = (path: string, body: object) => client.request(`/resources/${path}`, { method: "PUT", body });
  await put("zones/building", { name: "The building", capacity: 100_000, rooms: null });
  for (const room of [1, 2, 3, 4]) {
    await put(`rooms/${room}`, { capacity: 100_000 });
    const body = [0, 3].map((hours) => ({ room, title: "Metropolis", start: Date.now() + hours * HOUR, minutes: 120 }));
    await client.request("/resources/shows", { method: "POST", body });
  }
  return started;
}

const startRelay = (kind: string) => startServer(process.execPath, ["--import", "tsx", "bench/relay.ts", kind]);

async function startNchan(): Promise<Started> {
  const probe = createServer();
  await once(probe.listen(0, "127.0.0.1"), "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");

  const folder = scratchFolder();
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${folder};`);
  writeFileSync(
    join(folder, "nginx.conf"),
    `load_module ${NCHAN_MODULE};
    daemon off; pid ${folder}/pid; worker_processes 1; worker_rlimit_nofile 16384;
    events { worker_connections 16000; }
    http {
      access_log off; keepalive_requests 1000000; ${temporary.join(" ")}
      server {
        listen 127.0.0.1:${port} backlog=4096;
        location /resources/cinemaevent { nchan_publisher; nchan_channel_id rooms; nchan_message_buffer_length 1000; }
        location /socket { nchan_subscriber; nchan_channel_id rooms; nchan_subscriber_first_message -1; }
      }
    }`,
  );
  // nginx says nothing when it is ready, but has bound its port by the time it writes its pid.
  const announce = `(until [ -s ${folder}/pid ]; do sleep 0.1; done; echo "ready on http://127.0.0.1:${port}") &`;
  return startServer("sh", ["-c", `${announce} exec nginx -e stderr -c ${folder}/nginx.conf`]);
}

const hub = { start: () => startHub(), socketPath: "/cinemaSocket/bench", dialect: "hub" } as const;

export const HUB: Contender = { ...hub, name: "Hub, cinema.v1", protocols: ["cinema.v1"], ready: /snapshot/ };
export const PLAIN_HUB: Contender = { ...hub, name: "Hub, plain", protocols: [], ready: /"room":"4"/ };

export const LATEST_HUB: Contender = {
  ...HUB,
  name: "Hub, latest only",
  socketPath: `${HUB.socketPath}?latest=true`,
  skips: true,
};

export const BARE_OBJECT: Contender = {
  ...HUB,
  name: "Bare object",
  protocols: [],
  start: () => startServer(process.execPath, ["--import", "tsx", "bench/serve-bare.ts"]),
};

export const FURNISHED_BARE_OBJECT: Contender = {
  ...BARE_OBJECT,
  name: "Bare object, with a zone and shows",
  async start() {
    const model = await startFurnishedHub();
    const { capacity, movie, show, nextShow } = await clientOf(model).request<Room>("/resources/rooms/1");
    const zone = await clientOf(model).request<Zone>("/resources/zones/building");
    await model.stop();
    const started = await BARE_OBJECT.start();
    const body = { room: { capacity, movie, show, nextShow }, zones: [zone] };
    await clientOf(started).request("/furniture", { method: "PUT", body });
    return started;
  },
};

/** Its frames carry a zone and each room's shows, and so are several times the size of the others'. */
export const FURNISHED_HUB: Contender = {
  ...HUB,
  name: "Hub, with a zone and shows",
  start: startFurnishedHub,
  bare: FURNISHED_BARE_OBJECT,
};

export const FURNISHED_LATEST_HUB: Contender = {
  ...LATEST_HUB,
  name: "Hub, with a zone and shows, latest only",
  start: startFurnishedHub,
  bare: FURNISHED_BARE_OBJECT,
};

export const SOCKET_IO: Contender = {
  name: "Socket.IO",
  start: () => startRelay("socket.io"),
  socketPath: "/socket.io/?EIO=4&transport=websocket",
  protocols: [],
  dialect: "socket.io",
  ready: /snapshot/,
};

const bare = { socketPath: "/socket", protocols: [], dialect: "bare" as const };
const WS: Contender = { ...bare, name: "ws", start: () => startRelay("ws"), ready: /snapshot/ };
const NCHAN: Contender = { ...bare, name: "Nchan", start: startNchan, ready: /"room"/, relaysBody: true };

export const OTHERS = [HUB, PLAIN_HUB, WS, ...(existsSync(NCHAN_MODULE) ? [NCHAN] : [])];

/** The resident memory of a server's process and its children, in bytes. */
export function memoryOf({ child }: Started): number {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" }).trim().split("\n");
  const processes = rows.map((row) => row.trim().split(/\s+/).map(Number));
  return processes.reduce(
    (sum, [pid, parent, rss = 0]) => sum + (pid === child.pid || parent === child.pid ? rss * 1024 : 0),
    0,
  );
}
