const WIDTH = 30;

/** A bar on a terminal, and nothing in a log. */
export function showProgress(label: string, done: number, total?: number, unit = "events"): void {
  if (!process.stderr.isTTY) return;
  const filled = Math.round((done / (total || 1)) * WIDTH);
  const figures =
    total === undefined ? `${done}` : `${"█".repeat(filled)}${"░".repeat(WIDTH - filled)} ${done} of ${total}`;
  process.stderr.write(`\r\x1b[K${label} ${figures} ${unit}`);
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
}
