import { XMLParser, XMLValidator } from "fast-xml-parser";
import { LIMITS } from "../../protocol/limits.ts";
import { type Document, documentOf, unreadable } from "./document.ts";

const parser = new XMLParser({
  processEntities: false,
  parseTagValue: false,
  removeNSPrefix: true,
  ignoreDeclaration: true,
  maxNestedTags: LIMITS.nesting,
});

export function readXml(text: string): Document {
  let value: unknown;
  try {
    if (/<!DOCTYPE/i.test(text)) throw new Error("a DOCTYPE is not accepted, and entities are never expanded");
    const verdict = XMLValidator.validate(text);
    if (verdict !== true) throw new Error(verdict.err.msg);
    value = parser.parse(text);
  } catch (error) {
    throw unreadable("XML", error);
  }
  return documentOf("xml", value);
}
