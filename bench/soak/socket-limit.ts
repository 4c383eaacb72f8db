import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { Miniflare } from "miniflare";
import { miniflareOptions } from "../../src/cli/hub/miniflare-options.ts";
import { LIMITS } from "../../src/protocol/limits.ts";
import { range } from "../figures.ts";
import { scratchFolder } from "../servers.ts";

// The sockets are opened from a second Worker in the same runtime: as many over TCP would pass the usual limit on open files.
const CROWD = `
  export class Crowd {
    constructor(_ctx, env) { this.hub = env.HUB; this.sockets = []; }
    async fetch(request) {
      const count = Number(new URL(request.url).pathname.slice(1));
      if (count === 0) this.sockets.pop().close(1000);
      const open = () => this.hub.fetch("http://localhost/cinemaSocket/crowd", { headers: { Upgrade: "websocket" } });
      const answers = await Promise.all(Array.from({ length: count }, open));
      for (const { webSocket } of answers.filter((answer) => answer.webSocket)) {
        webSocket.accept();
        this.sockets.push(webSocket);
      }
      return Response.json([...new Set(answers.map(({ status, headers }) => status + " " + headers.has("Retry-After")))]);
    }
  }
  export default { fetch: (request, env) => env.CROWD.getByName("crowd").fetch(request) };`;

export async function socketLimit(): Promise<void> {
  const options = miniflareOptions({ address: "127.0.0.1", port: 0, family: "IPv4" }, scratchFolder(), {});
  const crowd = {
    name: "crowd",
    modules: true,
    script: CROWD,
    compatibilityDate: "2026-04-26",
    durableObjects: { CROWD: "Crowd" },
    serviceBindings: { HUB: "cinema-monitor" },
  };
  const miniflare = new Miniflare({ ...options, workers: [crowd, ...options.workers] });
  const open = async (count: number) => (await miniflare.dispatchFetch(`http://localhost/${count}`)).json();
  try {
    for (const _ of range(LIMITS.sockets / 500)) assert.deepEqual(await open(500), ["101 false"]);
    assert.deepEqual(await open(1), ["503 true"]);
    await open(0);
    await sleep(1000);
    assert.deepEqual(await open(1), ["101 false"]);
  } finally {
    await miniflare.dispose();
  }
  console.log(`${LIMITS.sockets} sockets were accepted, and one more got 503 with Retry-After until another had left.`);
}
