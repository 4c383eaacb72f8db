/** The number that a count's text spells, or the end of a sentence that says why it cannot be read. */
export type CountReading = { count: number } | { refusal: string };

const NOT_WHOLE = { refusal: "must be a whole number" };
const PLAIN = /^(\d+)(?:[.,]0+)?$/;
const GROUPED = /^([1-9]\d{0,2}([,.'’\s])\d{3}(?:\2\d{3})*)(?:([.,])0+)?$/;

/**
 * Reads `42`, `42.0`, `12,0`, `1,234` and `1 234`. A point groups thousands only where `pointGroups` says that
 * the file comes from a place that writes so; elsewhere 4.125 is likelier an average than four thousand people.
 */
export function readCount(text: string, pointGroups: boolean): CountReading {
  const trimmed = text.normalize("NFKC").trim();
  const sign = /^[-−]/.test(trimmed) ? -1 : 1;
  const digits = trimmed.replace(/^[-−+]/, "");

  // A spreadsheet's scientific format, while it is small enough to have lost no digits.
  if (/^\d[.,]\d+e\+?0?[0-5]$/i.test(digits)) {
    const count = Number(digits.replace(",", "."));
    return Number.isInteger(count) ? { count: sign * count + 0 } : NOT_WHOLE;
  }
  const plain = PLAIN.exec(digits)?.[1];
  const [, groups, separator, decimalMark] = GROUPED.exec(digits) ?? [];
  const grouped = separator === decimalMark ? undefined : groups?.replace(/\D/g, "");

  const isLonePoint = /^\d+\.\d+$/.test(digits);
  if (grouped !== undefined && (plain !== undefined || (isLonePoint && !pointGroups))) {
    const readings = `${Number(digits.replace(",", "."))} or ${grouped}`;
    return { refusal: `is ambiguous: it could be ${readings}, so write it without the separator` };
  }
  const whole = plain ?? grouped;
  return whole === undefined ? NOT_WHOLE : { count: sign * Number(whole) + 0 };
}
