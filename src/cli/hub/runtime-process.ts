import { type ChildProcess, spawn } from "node:child_process";
import { subscribe, unsubscribe } from "node:diagnostics_channel";

/** Runs `start` and returns the workerd process that it spawned, which miniflare keeps to itself. */
export async function captureRuntime(start: () => Promise<unknown>): Promise<ChildProcess> {
  const spawned: ChildProcess[] = [];
  const note = (message: unknown) => spawned.push((message as { process: ChildProcess }).process);
  subscribe("child_process", note);
  try {
    await start();
  } finally {
    unsubscribe("child_process", note);
  }
  const runtime = spawned.findLast((child) => child.spawnargs.includes("serve"));
  if (!runtime) throw new Error("miniflare did not start its runtime");
  return runtime;
}

/** Ends the runtime if this process is killed outright. An orphan would go on holding the port and the data. */
export function endWithThisProcess(runtime: ChildProcess): void {
  const script = `for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => {});
    process.stdin.on("close", () => process.kill(${runtime.pid}, "SIGKILL")).resume();`;
  const watchdog = spawn(process.execPath, ["-e", script], { stdio: ["pipe", "ignore", "ignore"] });
  runtime.once("exit", () => watchdog.kill("SIGKILL"));
}
