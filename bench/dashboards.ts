import { WebSocket } from "ws";
import { range } from "./figures.ts";
import { ADMIN_TOKEN, type Contender } from "./servers.ts";

/** As the client library does, to stay within the hub's 4 MiB rule. */
const BYTES_BETWEEN_PINGS = 512 * 1024;
/** More at once would overflow the listen queue, and measure the system's retry timer. */
const CONNECTING_AT_ONCE = 1000;

/**
 * A crowd of sockets that checks what it is sent. Each one's nth frame has to equal, byte for byte, the nth frame
 * of the first to get that far. Only that one is parsed, so that the crowd leaves some of the machine to the server.
 */
export class Dashboards {
  /** When each update had reached every dashboard, by seq. */
  readonly reachedAll = new Map<number, number>();
  private readonly frames: { bytes: Buffer | null; arrivals: number }[] = [];
  private sockets: WebSocket[] = [];

  constructor(
    private readonly contender: Contender,
    private readonly url: string,
    private readonly size: number,
  ) {}

  /** Resolves when each has the current state. */
  async connect(): Promise<void> {
    this.frames.length = 0;
    for (let left = this.size; left > 0; left -= CONNECTING_AT_ONCE) {
      await Promise.all(range(Math.min(left, CONNECTING_AT_ONCE)).map(() => this.open()));
    }
  }

  drop(): void {
    for (const socket of this.sockets) socket.removeAllListeners("close").terminate();
    this.sockets = [];
  }

  private open(): Promise<void> {
    const { socketPath, protocols, dialect, ready } = this.contender;
    const headers = { Authorization: `Bearer ${ADMIN_TOKEN}` };
    const socket = new WebSocket(this.url.replace("http", "ws") + socketPath, protocols, {
      headers,
      skipUTF8Validation: true,
    });
    this.sockets.push(socket);
    socket.on("close", (code) => {
      throw new Error(`${this.contender.name} closed a dashboard with ${code}`);
    });

    return new Promise((resolve) => {
      let position = -1;
      let unheard = 0;
      socket.on("message", (bytes: Buffer) => {
        // Socket.IO's handshake and heartbeat, spoken directly so that every server has the same client.
        if (dialect === "socket.io" && bytes[0] !== 0x34) return socket.send(bytes[0] === 0x30 ? "40" : "3");
        if (position < 0) {
          if (!ready.test(bytes.toString())) return;
          position = 0;
          return resolve();
        }
        if (dialect === "hub") {
          if (bytes.length === "pong".length) return;
          unheard += bytes.length;
          if (unheard > BYTES_BETWEEN_PINGS) {
            unheard = 0;
            socket.send("ping");
          }
        }
        this.check(position++, bytes);
      });
    });
  }

  private check(position: number, bytes: Buffer): void {
    this.frames[position] ??= { bytes, arrivals: 0 };
    const frame = this.frames[position];
    if (!frame.bytes?.equals(bytes)) throw new Error(`${this.contender.name} sent its dashboards different updates`);
    if (++frame.arrivals < this.size) return;

    frame.bytes = null;
    const now = performance.now();
    if (this.contender.skips) {
      const { seq } = JSON.parse(bytes.toString());
      for (let each = seq; each > 0 && !this.reachedAll.has(each); each--) this.reachedAll.set(each, now);
      return;
    }
    for (const [, seq] of bytes.toString().matchAll(/"seq":(\d+),"time"/g)) {
      if (this.reachedAll.has(Number(seq))) throw new Error(`${this.contender.name} sent update ${seq} twice`);
      this.reachedAll.set(Number(seq), now);
    }
  }
}
