import { useEffect } from "preact/hooks";
import uPlot from "uplot";
import type { Bucket } from "../../client/index.ts";
import { formatTime } from "../../common/clock.ts";
import { DAY, SECOND } from "../../common/time.ts";
import { useSize } from "../ui/size.ts";
import type { Period } from "./period.ts";

interface ChartProps {
  buckets: Bucket[];
  peak: Bucket;
  capacity: number | null;
  period: Period;
  timeZone: string;
}

export function Chart(props: ChartProps) {
  const [area, { width }] = useSize();
  const { buckets, capacity, timeZone } = props;
  useEffect(() => {
    if (!area.current || width === 0) return;
    const plot = draw(area.current, width, props);
    const scheme = matchMedia("(prefers-color-scheme: dark)");
    const recolour = () => plot.redraw();
    scheme.addEventListener("change", recolour);
    return () => {
      scheme.removeEventListener("change", recolour);
      plot.destroy();
    };
  }, [buckets, capacity, timeZone, width]);
  return <div class="chart" ref={area} />;
}

function draw(element: HTMLElement, width: number, { buckets, peak, capacity, period, timeZone }: ChartProps): uPlot {
  // A canvas cannot read the style sheet, so colours are asked for each time it paints.
  const colour = (name: string) => () => getComputedStyle(element).getPropertyValue(name);
  const { fontFamily, fontSize } = getComputedStyle(element);
  const unit = Number.parseFloat(fontSize);
  const axis = {
    stroke: colour("--muted"),
    font: `${unit * 0.8}px ${fontFamily}`,
    grid: { stroke: colour("--line"), width: 1 },
    ticks: { show: false },
  };
  const tickLabels: uPlot.Axis.Values = (_plot, ticks, _axis, _space, step) => {
    const isLong = period.to - period.from > 2 * DAY;
    return ticks.map((tick) =>
      formatTime(tick * SECOND, timeZone, step * SECOND >= DAY ? "day" : isLong ? "both" : "clock"),
    );
  };
  const limits = buckets.map((bucket) => bucket.capacity);
  const isPast = Date.parse(buckets.at(-1)?.time ?? "") + period.step * SECOND >= period.to;
  limits.push(isPast ? (limits.at(-1) ?? null) : capacity);
  const hasLimit = limits.some((limit) => limit !== null);
  const top = Math.max(1, peak.max ?? 0, ...limits.map((limit) => limit ?? 0));

  // The future is left blank, and the capacity line runs on to the end of the period.
  const times = [...buckets.map(({ time }) => Date.parse(time) / SECOND), period.to / SECOND];
  const counts = [...buckets.map(({ max }) => max), null];
  const options: uPlot.Options = {
    width,
    height: unit * 14,
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * SECOND), timeZone),
    cursor: { y: false, drag: { x: false } },
    scales: { y: { range: [0, top * 1.1] } },
    axes: [
      { ...axis, values: tickLabels, size: unit * 2, space: unit * (period.to - period.from > 2 * DAY ? 9 : 4) },
      { ...axis, size: unit * 3, incrs: [1, 10, 100, 1e3, 1e4, 1e5].flatMap((power) => [power, power * 2, power * 5]) },
    ],
    series: [
      {
        label: "Time",
        value: (_plot, seconds) => (seconds === null ? "–" : formatTime(seconds * SECOND, timeZone, "both")),
      },
      {
        label: "Most inside",
        stroke: colour("--accent"),
        fill: colour("--accent-wash"),
        width: 2,
        points: { show: true, size: 9, fill: colour("--accent"), filter: [buckets.indexOf(peak)] },
      },
      ...(!hasLimit
        ? []
        : [
            {
              label: "Capacity",
              stroke: colour("--red"),
              dash: [6, 5],
              width: 1.5,
              paths: uPlot.paths.stepped?.({ align: 1 }),
              points: { show: false },
            },
          ]),
    ],
  };
  return new uPlot(options, hasLimit ? [times, counts, limits] : [times, counts], element);
}
