import { setTimeout as sleep } from "node:timers/promises";
import { Dashboards } from "./dashboards.ts";
import { inFigures, median, percentile, printTable, range, timed, until } from "./figures.ts";
import { postEvents } from "./http.ts";
import { roomLikeTheHubs } from "./room.ts";
import { BARE_OBJECT, type Contender, memoryOf } from "./servers.ts";

const SENDERS = 32;
const WARM_UP_MS = 2000;
const LOAD_MS = 5000;
const LONE_EVENTS = 40;

interface Figures {
  rate: number;
  p99: number;
  lone: number;
  reconnect: number;
  kilobytes: number;
}

interface Sent {
  seq: number;
  start: number;
}

async function measure(contender: Contender, audience: number): Promise<Figures> {
  const server = await contender.start();
  const dashboards = new Dashboards(contender, server.url, audience);
  let posted = 0;

  const post = async (): Promise<Sent> => {
    const [number, start] = [++posted, performance.now()];
    const room = 1 + (number % 4);
    const answer = await postEvents(
      server.url,
      contender.relaysBody ? roomLikeTheHubs(room, number) : { room, partySize: 1 },
    );
    return { seq: contender.relaysBody ? number : JSON.parse(answer).seq, start };
  };
  /** From each POST's start until the last dashboard had it. Fails unless every one arrives everywhere. */
  const delaysOf = async (sent: Sent[]) => {
    await until(
      () => sent.findLast(({ seq }) => !dashboards.reachedAll.has(seq)) === undefined,
      "every update had arrived",
    );
    return sent.map(({ seq, start }) => (dashboards.reachedAll.get(seq) ?? Number.NaN) - start);
  };
  const fullLoad = async (duration: number) => {
    const sent: Sent[] = [];
    const start = performance.now();
    await Promise.all(
      range(SENDERS).map(async () => {
        while (performance.now() - start < duration) sent.push(await post());
      }),
    );
    const delays = await delaysOf(sent);
    return { rate: sent.length / ((performance.now() - start) / 1000), p99: percentile(delays, 0.99) };
  };
  const loneEvents = async () => {
    const sent: Promise<Sent>[] = [];
    for (const index of range(LONE_EVENTS)) {
      sent.push(post());
      // Spread evenly from 10 to 20 a second; with a larger audience, further apart.
      await sleep((50 + ((index * 13) % 51)) * Math.max(1, audience / 2000));
    }
    return median(await delaysOf(await Promise.all(sent)));
  };

  try {
    for (const _ of range(200)) await post();
    const memoryBefore = memoryOf(server);
    await dashboards.connect();
    const kilobytes = (memoryOf(server) - memoryBefore) / audience / 1000;
    await fullLoad(WARM_UP_MS);
    await sleep(500);
    const lone = await loneEvents();
    const { rate, p99 } = await fullLoad(LOAD_MS);
    await sleep(500);
    const reconnect = await timed(() => {
      dashboards.drop();
      return dashboards.connect();
    });
    return { rate, p99, lone, reconnect, kilobytes };
  } catch (error) {
    console.error(server.output().slice(-2000));
    throw error;
  } finally {
    dashboards.drop();
    await server.stop();
  }
}

/** The servers take turns in each round, so that a slow spell of the machine falls on all of them. */
export async function fanOut(audience: number, rounds: number, contenders: Contender[]): Promise<void> {
  const runs = new Map(contenders.map((contender): [Contender, Figures[]] => [contender, []]));
  for (const _ of range(rounds))
    for (const [contender, figures] of runs) figures.push(await measure(contender, audience));

  const valuesOf = (contender: Contender, figure: keyof Figures) =>
    runs.get(contender)?.map((run) => run[figure]) ?? [];
  const withSpread = (values: number[]) =>
    `${inFigures(median(values))} (${inFigures(Math.min(...values))}–${inFigures(Math.max(...values))})`;
  const rowOf = (contender: Contender) => {
    const typical = (figure: keyof Figures) => median(valuesOf(contender, figure));
    const { bare = BARE_OBJECT } = contender;
    const toBare = (figure: keyof Figures) =>
      runs.has(bare) ? (typical(figure) / median(valuesOf(bare, figure))).toFixed(2) : "";
    const compared = (["rate", "lone"] as const).flatMap((figure) => [
      withSpread(valuesOf(contender, figure)),
      toBare(figure),
    ]);
    // With few sockets, the memory that they take is lost in the noise.
    return [
      contender.name,
      ...compared,
      typical("p99"),
      typical("reconnect"),
      audience < 1000 ? "" : typical("kilobytes"),
    ];
  };
  printTable(
    `${audience.toLocaleString("en")} dashboards`,
    ["Server", "Events a second", "÷ bare", "Lone event, ms", "÷ bare", "p99, ms", "Reconnect, ms", "KB a socket"],
    contenders.map(rowOf),
  );
}
