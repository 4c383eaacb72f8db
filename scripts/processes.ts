import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import { once } from "node:events";

export interface Started {
  child: ChildProcess;
  /** The first URL that it printed after saying that it is ready. */
  url: string;
  /** The end of what it has printed. */
  output(): string;
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

/** Starts a server in a process of its own, and waits until it says where it is ready. */
export async function startServer(command: string, args: string[], options: SpawnOptions = {}): Promise<Started> {
  const child = spawn(command, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
  const exited = once(child, "exit");
  const endWithUs = () => child.kill();
  process.once("exit", endWithUs);
  void exited.then(() => process.off("exit", endWithUs));

  let output = "";
  const url = await new Promise<string>((resolve, reject) => {
    const read = (chunk: Buffer) => {
      output = (output + chunk).slice(-100_000);
      const found = /ready on \S*?(https?:\/\/[\w.]+:\d+)\D/i.exec(output)?.[1];
      if (found) resolve(found);
    };
    child.stdout?.on("data", read);
    child.stderr?.on("data", read);
    exited.then(() => reject(new Error(`${args.join(" ")} ended early:\n${output}`)), reject);
  });
  return {
    child,
    url,
    output: () => output,
    async stop(signal = "SIGTERM") {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}

/** Runs the built command, with none of the hub's variables but those given. */
export function startCommand(args: string[], variables: Record<string, string> = {}): Promise<Started> {
  return startServer(process.execPath, ["dist/cli.js", ...args], { env: { PATH: process.env.PATH, ...variables } });
}
