import { Problem } from "../../protocol/problem.ts";

const SIGNATURES = { "a PDF": "%PDF-", "a PNG picture": "\x89PNG", "a JPEG picture": "\xff\xd8\xff" };

/** People try a printout or a photo of their table, which would otherwise be refused as badly encoded text. */
export function refusePicture(bytes: Uint8Array): void {
  const start = String.fromCharCode(...bytes.subarray(0, 5));
  const [kind] = Object.entries(SIGNATURES).find(([, signature]) => start.startsWith(signature)) ?? [];
  if (kind) throw new Problem("unreadable", `This is ${kind}, which cannot be read. Send the data as CSV or .xlsx.`);
}
