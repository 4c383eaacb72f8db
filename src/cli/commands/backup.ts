import { formatDated } from "../../common/clock.ts";
import { backupOf, HOLDS_SECRETS, isBackup, restoreFrom } from "../../transfer/backups.ts";
import { type Command, clientFor, Failure, HUB_OPTIONS, printable, warn } from "../terminal/command.ts";
import { blobOf, writeWhole } from "../terminal/files.ts";
import { clearProgress, showProgress } from "../terminal/progress.ts";

const OWNER_ONLY = 0o600;

export const backup: Command = {
  summary: "Save a whole venue in one file, while it runs. The file holds webhook secrets.",
  argument: "FILE",
  options: HUB_OPTIONS,
  example: "cinema-monitor backup venue.backup",
  async run(flags, path = "") {
    const existing = await blobOf(path).catch(() => undefined);
    if (existing?.size && !(await isBackup(existing))) {
      throw new Failure(`${path} is there already and is not a backup; delete it, or choose another name`);
    }
    const content = backupOf(clientFor(flags), (rows) => showProgress("Saving", rows, undefined, "rows"));
    await writeWhole(path, content, OWNER_ONLY).finally(clearProgress);
    console.log(printable(`Saved ${path}.`));
    warn(HOLDS_SECRETS);
  },
};

export const restore: Command = {
  summary: "Put a backup into an empty hub. Keys, sensors and screens carry on as they were.",
  argument: "FILE",
  options: { force: { help: "replace everything in a hub that has data" }, ...HUB_OPTIONS },
  example: "cinema-monitor restore venue.backup",
  async run(flags, path = "") {
    const onProgress = (rows: number) => showProgress("Restoring", rows, undefined, "rows");
    const { venue, time } = await restoreFrom(
      clientFor(flags),
      await blobOf(path),
      flags.force === "true",
      onProgress,
    ).finally(clearProgress);
    console.log(printable(`Restored ${venue} from the backup of ${formatDated(Date.parse(time), "UTC")} UTC.`));
    warn("The counts are those of that time. Count again any room that has been in use since.");
  },
};
