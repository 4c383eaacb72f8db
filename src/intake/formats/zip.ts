import { Unzip, UnzipInflate, unzipSync } from "fflate";
import { concat } from "../../common/bytes.ts";
import { Problem } from "../../protocol/problem.ts";

/** Inflates to 4 MiB at the very most. */
const PIECE_BYTES = 4096;

export const damagedWorkbook = (): Problem => new Problem("unreadable", "The workbook is damaged or was cut short.");

/** The files in a zip archive, which may come to `most` bytes between them. */
export class Zip {
  readonly names: string[] = [];
  private left: number;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly most: number,
  ) {
    this.left = most;
    try {
      unzipSync(bytes, { filter: ({ name }) => this.names.push(name) < 0 });
    } catch {
      throw damagedWorkbook();
    }
  }

  /** In pieces, because the sizes that an archive declares may be lies. Undefined for a file that is not there. */
  text(name: string): string | undefined {
    if (!this.names.includes(name)) return undefined;
    const chunks: Uint8Array[] = [];
    let [isDone, hasFailed] = [false, false];
    const unzip = new Unzip((file) => {
      if (file.name !== name) return;
      file.ondata = (error, chunk, isLast) => {
        hasFailed ||= error !== null;
        if (chunk) chunks.push(chunk);
        this.left -= chunk?.length ?? 0;
        isDone = isLast;
      };
      file.start();
    });
    unzip.register(UnzipInflate);
    try {
      for (let at = 0; at < this.bytes.length && !isDone && !hasFailed && this.left >= 0; at += PIECE_BYTES) {
        unzip.push(this.bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= this.bytes.length);
      }
    } catch {
      hasFailed = true;
    }
    if (this.left < 0) {
      throw new Problem("too_large", `The workbook unzips to over ${this.most / 2 ** 20} MiB. Save the sheet as CSV.`);
    }
    if (hasFailed || !isDone) throw damagedWorkbook();
    return new TextDecoder().decode(concat(chunks));
  }
}
