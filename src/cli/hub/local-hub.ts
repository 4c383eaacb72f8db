import { once } from "node:events";
import { mkdir } from "node:fs/promises";
import { createRequire } from "node:module";
import { type AddressInfo, createServer, isIPv6 } from "node:net";
import { resolve } from "node:path";
import { HubClient } from "../../client/node.ts";
import { isLoopback } from "../../common/loopback.ts";
import { EXIT, Failure } from "../terminal/command.ts";
import { lockFolder } from "../terminal/folder-lock.ts";
import type { Credentials } from "./certificate.ts";
import { miniflareOptions } from "./miniflare-options.ts";
import { captureRuntime, endWithThisProcess } from "./runtime-process.ts";
import { isEveryAddress, startTlsFront, type TlsFront } from "./tls-front.ts";

export const VARIABLES = ["ADMIN_TOKEN", "WEBHOOK_SECRET", "PUBLIC_READ", "ALLOWED_ORIGINS", "VENUES"] as const;

export interface HubOptions {
  host: string;
  port: number;
  data: string;
  /** Makes `port` speak https. It is asked once the data folder is ours. */
  credentials?(folder: string): Promise<Credentials>;
  /** Beside https, for sensors that cannot speak it. */
  plainPort?: number;
  variables: Partial<Record<(typeof VARIABLES)[number], string>>;
}

export interface LocalHub {
  url: string;
  plainUrl?: string;
  /** Rejects if the runtime ends without being asked to. */
  crashed: Promise<never>;
  stop(): Promise<void>;
}

/** The same Worker that is deployed, on the same runtime, with its storage in a folder. */
export async function startHub({ host, port, data, variables, credentials, plainPort }: HubOptions): Promise<LocalHub> {
  const adminToken = variables.ADMIN_TOKEN?.trim();
  if (!adminToken && !isLoopback(hostnameOf(host))) {
    throw new Failure(`--host ${host} would open the hub to other machines; set ADMIN_TOKEN first`, EXIT.usage);
  }
  const folder = resolve(data);
  await mkdir(folder, { recursive: true });
  const lock = await lockFolder(folder, "hub");
  const tls = await credentials?.(folder);
  const outer = await freeAddress(host, port);
  const plainHost = tls && plainPort === undefined ? "127.0.0.1" : host;
  const plain = tls ? await freeAddress(plainHost, plainPort ?? 0) : outer;
  // No plan limits a machine of one's own.
  const bindings = { ...variables, PLAN: "none", CERTIFICATE: tls?.authority ?? "" };

  // Loaded here, because it takes longer to load than most other commands take to run. An `import` would parse it twice.
  const { Miniflare } = createRequire(import.meta.url)("miniflare") as typeof import("miniflare");
  const miniflare = new Miniflare(miniflareOptions(plain, folder, bindings));
  let front: TlsFront | undefined;
  const stop = async () => {
    front?.stop();
    await miniflare.dispose();
    lock.close();
  };

  try {
    const runtime = await captureRuntime(() => miniflare.ready);
    endWithThisProcess(runtime);
    // Port 0 has become a real one. A URL leaves out port 80.
    plain.port = Number((await miniflare.unsafeGetDirectURL()).port || 80);
    const plainUrl = urlOf("http", plainHost, plain);
    await wakeVenues(plainUrl, adminToken, variables.VENUES);
    if (tls) front = await startTlsFront(tls, outer, plain);
    const crashed = once(runtime, "exit").then(([code, signal]): never => {
      throw new Failure(`the runtime ended unexpectedly (${signal ?? code}); what it had acknowledged is stored`);
    });
    crashed.catch(() => {});
    const url = front ? urlOf("https", host, front.address) : plainUrl;
    return { url, plainUrl: plainPort === undefined ? undefined : plainUrl, crashed, stop };
  } catch (error) {
    await stop().catch(() => {});
    throw error;
  }
}

function urlOf(scheme: string, host: string, { address, port }: AddressInfo): string {
  return `${scheme}://${isEveryAddress(address) ? "localhost" : hostnameOf(host)}:${port}`;
}

function hostnameOf(host: string): string {
  const url = `http://${isIPv6(host) ? `[${host}]` : host}`;
  if (!URL.canParse(url)) throw new Failure(`--host must be a name or an address (got "${host}")`, EXIT.usage);
  return new URL(url).hostname;
}

/** Port 0 stays 0, since one that was free for the probe may be taken before the runtime has started. */
async function freeAddress(host: string, port: number): Promise<AddressInfo> {
  const probe = createServer();
  try {
    await once(probe.listen(port, host === "localhost" ? "127.0.0.1" : host), "listening");
    return { ...(probe.address() as AddressInfo), port };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EADDRINUSE") throw new Failure(`port ${port} is already in use; choose another with --port`);
    throw new Failure(`cannot listen on ${host} port ${port} (${code})`);
  } finally {
    await new Promise((done) => probe.close(done));
  }
}

/** Overdue resets and webhooks then start at once, and storage that cannot be opened is found now. */
async function wakeVenues(url: string, key: string | undefined, venues = ""): Promise<void> {
  const prefixes = venues
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((venue) => `/venues/${encodeURIComponent(venue)}`);
  for (const prefix of ["", ...prefixes]) await new HubClient({ url: url + prefix, key }).session();
}
