import { Problem, quote } from "../../protocol/problem.ts";
import { type Document, documentOf } from "./document.ts";

export function readForm(fields: Iterable<[string, string]>): Document {
  const values = new Map<string, string>();
  for (const [name, value] of fields) {
    if ((values.get(name) ?? value) !== value) throw new Problem("invalid", `The form gives ${quote(name)} twice.`);
    values.set(name, value);
  }
  return documentOf("form", Object.fromEntries(values));
}
