export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** Between the two nearest values, where the share falls between. Zero for no values. */
export function quantile(values: number[], share: number): number {
  const sorted = Float64Array.from(values).sort();
  const position = Math.max(0, Math.min(1, share)) * (sorted.length - 1);
  const [below = 0, above = below] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (above - below) * (position % 1);
}

export const median = (values: number[]): number => quantile(values, 0.5);

export interface Range {
  value: number;
  low: number;
  high: number;
}

export function rangeOf(value: number, low: number, high: number): Range {
  const whole = (people: number) => Math.max(0, Math.round(people));
  return { value: whole(value), low: whole(Math.min(low, value)), high: whole(Math.max(high, value)) };
}
