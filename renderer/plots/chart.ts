import uPlot from 'uplot';
import { THRESHOLDS } from '../../core/features/bmc/sensor';
import { hex } from '../../core/base/numbers';
import { formatSeconds, SECOND_NS } from '../../core/base/time';
import type { Series } from '../../core/tools/plots/series';
import type { View } from '../backend/use-view';
import { formatClock, formatNumber } from '../components/format';

export type ChartSeries = Omit<Series, 'kind'> & Partial<Pick<Series, 'kind'>>;

export interface TimeSpan {
  fromNs: number;
  toNs: number;
}

/** Series of one unit, with what they are drawn among. */
export interface ChartData<One extends ChartSeries = ChartSeries> extends TimeSpan {
  unit: string;
  series: One[];
  timesNs: number[];
  /** Null is a gap. Undefined is a time at which only another series has a sample. */
  values: (number | null | undefined)[][];
  marks: View<'plots.drawing'>['marks'];
  /** The moment of a file that the window shows. */
  positionNs?: number;
}

export interface ChartEvents {
  onCursor(timeNs: number | null): void;
  onZoom(spanNs: [number, number] | null): void;
  /** A click that is no drag. */
  onPick(timeNs: number): void;
}

const SERIES_COLOURS = 6;
const SEVERITY_TOKENS = { info: '--line-strong', warning: '--fill-warning', critical: '--fill-danger' };
const TICK_SECONDS = [
  ...[1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1]
    .flatMap((unit) => [unit, 2 * unit, 5 * unit])
    .map((step) => Number(step.toPrecision(1))),
  ...[10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600],
  ...[1, 2, 7, 30, 365].map((days) => days * 86_400),
];
const LEAST_SPAN_NS = 10_000;
const AXIS_WIDTH = 52;
const RIGHT_PADDING = 18;
const LEAST_DRAG_PIXELS = 4;
/** Up to this many samples from the wire are drawn with a dot each. */
const MOST_DOTS = 150;
/** A flat line is given this much room, as a share of its value, so that one count of noise stays small. */
const LEAST_RANGE_SHARE = 0.04;

export function seriesToken(index: number): string {
  return `--series-${(index % SERIES_COLOURS) + 1}`;
}

function colour(token: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(token);
}

function limitsOf({ series }: ChartData): { value: number; severity: 'warning' | 'critical'; side: string }[] {
  return series.flatMap(({ thresholds = {} }) =>
    THRESHOLDS.flatMap(({ key, ...rest }) =>
      thresholds[key] === undefined ? [] : [{ value: thresholds[key], ...rest }],
    ),
  );
}

/** Takes in the limits that are near enough not to flatten the lines. */
function valueRange(data: ChartData, lowest: number | null, highest: number | null): uPlot.Range.MinMax {
  if (lowest === null || highest === null) return [0, 1];
  if (data.unit === '' && lowest >= 0 && highest <= 1) return [-0.15, 1.15];
  const reach = Math.max(highest - lowest, Math.abs(highest)) * 0.6;
  const near = limitsOf(data).filter(({ value }) => value > lowest - reach && value < highest + reach);
  const values = [lowest, highest, ...near.map(({ value }) => value)];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = Math.max((high - low) * 0.1, Math.abs(high) * LEAST_RANGE_SHARE) || 1;
  return [low - margin, high + margin];
}

function drawLimitsAndMarks(plot: uPlot, data: ChartData): void {
  const { ctx: canvas, bbox } = plot;
  const pixel = devicePixelRatio;
  const line = (token: string, dash: number[], from: [number, number], to: [number, number]): void => {
    canvas.strokeStyle = canvas.fillStyle = colour(token);
    canvas.setLineDash(dash.map((length) => length * pixel));
    canvas.beginPath();
    canvas.moveTo(...from);
    canvas.lineTo(...to);
    canvas.stroke();
  };
  canvas.save();
  canvas.lineWidth = pixel;
  for (const { value, severity } of limitsOf(data)) {
    const y = Math.round(plot.valToPos(value, 'y', true)) + 0.5;
    if (y < bbox.top || y > bbox.top + bbox.height) continue;
    line(SEVERITY_TOKENS[severity], [5, 4], [bbox.left, y], [bbox.left + bbox.width, y]);
  }
  for (const level of Object.keys(SEVERITY_TOKENS)) {
    for (const { timeNs, severity } of data.marks.filter((mark) => mark.severity === level)) {
      const x = Math.round(plot.valToPos(timeNs / SECOND_NS, 'x', true)) + 0.5;
      line(SEVERITY_TOKENS[severity], [1, 2], [x, bbox.top], [x, bbox.top + bbox.height]);
      canvas.fill(new Path2D(`M${x} ${bbox.top + 2 * pixel}l${-4 * pixel} ${-6 * pixel}h${8 * pixel}z`));
    }
  }
  const x = Math.round(plot.valToPos((data.positionNs ?? NaN) / SECOND_NS, 'x', true)) + 0.5;
  if (x >= bbox.left - 1 && x <= bbox.left + bbox.width + 1)
    line('--text', [], [x, bbox.top], [x, bbox.top + bbox.height]);
  canvas.restore();
}

function axis(options: uPlot.Axis): uPlot.Axis {
  return {
    stroke: () => colour('--text-faint'),
    font: `11px ${colour('--font-text')}`,
    grid: { stroke: () => colour('--hover'), width: 1 },
    ticks: { show: false },
    gap: 4,
    ...options,
  };
}

export function columnsOf({ timesNs, values }: ChartData): uPlot.AlignedData {
  return [timesNs.map((timeNs) => timeNs / SECOND_NS), ...values];
}

/** As the clock shows it, with the decimals that a step of this size needs. A capture's times can be negative. */
function timeLabel(timeNs: number, stepNs: number): string {
  const decimals = Math.max(0, Math.min(9, 9 - Math.floor(Math.log10(stepNs) + 1e-6)));
  const sizeNs = Math.round(Math.abs(timeNs));
  const whole = formatClock(sizeNs).replace(/^0:0?|\.\d+$/g, '');
  return `${timeNs < 0 ? '-' : ''}${whole}${decimals > 0 ? formatSeconds(sizeNs % SECOND_NS, decimals).slice(1) : ''}`;
}

export function cursorLabel(timeNs: number, { fromNs, toNs }: TimeSpan): string {
  return timeLabel(timeNs, Math.max(toNs - fromNs, LEAST_SPAN_NS) / 1000);
}

function timeScale(span: () => TimeSpan): uPlot.Scale {
  const range = ({ fromNs, toNs }: TimeSpan): uPlot.Range.MinMax => [
    fromNs / SECOND_NS,
    (toNs > fromNs ? Math.max(toNs, fromNs + LEAST_SPAN_NS) : fromNs + SECOND_NS) / SECOND_NS,
  ];
  return { time: false, range: () => range(span()) };
}

function timeAxis(showsTime: boolean): uPlot.Axis {
  return axis({
    size: showsTime ? 19 : 0,
    space: 80,
    incrs: TICK_SECONDS,
    values: (_plot, ticks, _axis, _space, step) =>
      ticks.map((tick) => (showsTime ? timeLabel(tick * SECOND_NS, step * SECOND_NS) : null)),
  });
}

function valueAxis({ unit, series }: ChartData): uPlot.Axis {
  const isHex = series.every(({ hexDigits }) => hexDigits !== undefined);
  const label = (tick: number): string | null => {
    if (unit === '' && series.every(({ kind }) => kind === 'register') && !Number.isInteger(tick)) return null;
    return isHex ? (tick < 0 ? null : hex(tick)) : formatNumber(tick);
  };
  return axis({ size: AXIS_WIDTH, space: 16, values: (_plot, ticks) => ticks.map(label) });
}

function lineOf({ unit, isFromWire }: ChartSeries, index: number): uPlot.Series {
  const stroke = (): string => colour(seriesToken(index));
  const hasDots = (plot: uPlot, series: number): boolean =>
    isFromWire === true && (plot.data[series] as unknown[]).filter(Number.isFinite).length <= MOST_DOTS;
  return {
    stroke,
    dash: index < SERIES_COLOURS ? undefined : [6, 3],
    width: 1.5,
    // Flags and codes have no values in between.
    ...(unit === '' && { paths: uPlot.paths.stepped?.({ align: 1 }) }),
    points: { show: hasDots, size: 4, fill: stroke },
  };
}

/** The labels of the charts above it, whose grid it shares. */
export function createTimeAxis(element: HTMLElement, span: () => TimeSpan): uPlot {
  const options: uPlot.Options = {
    width: element.clientWidth,
    height: element.clientHeight,
    padding: [0, RIGHT_PADDING, 0, AXIS_WIDTH],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: timeScale(span) },
    axes: [timeAxis(true), { show: false }],
    series: [{}, {}],
  };
  return new uPlot(options, [[], []], element);
}

/** `data` gives the newest. The series are those of the moment: make another chart when they change. */
export function createChart(
  element: HTMLElement,
  data: () => ChartData,
  showsTime: boolean,
  events: ChartEvents,
): uPlot {
  const timeAt = (plot: uPlot, left: number): number => plot.posToVal(left, 'x') * SECOND_NS;
  const options: uPlot.Options = {
    width: element.clientWidth,
    height: element.clientHeight,
    padding: [5, RIGHT_PADDING, showsTime ? 0 : 5, 0],
    legend: { show: false },
    cursor: {
      y: false,
      sync: { key: 'plots', scales: ['x', null] },
      drag: { setScale: false },
      bind: { dblclick: () => () => (events.onZoom(null), null) },
    },
    scales: {
      x: timeScale(data),
      y: { range: (_plot, lowest, highest) => valueRange(data(), lowest, highest) },
    },
    axes: [timeAxis(showsTime), valueAxis(data())],
    series: [{}, ...data().series.map(lineOf)],
    hooks: {
      drawAxes: [(plot) => drawLimitsAndMarks(plot, data())],
      setCursor: [
        (plot) => {
          const { left = -1 } = plot.cursor;
          events.onCursor(left < 0 ? null : timeAt(plot, left));
        },
      ],
      setSelect: [
        (plot) => {
          const { left, width } = plot.select;
          if (width > LEAST_DRAG_PIXELS) events.onZoom([timeAt(plot, left), timeAt(plot, left + width)]);
          plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
        },
      ],
    },
  };
  const plot = new uPlot(options, columnsOf(data()), element);
  let pressedX = NaN;
  plot.over.addEventListener('mousedown', ({ clientX }) => (pressedX = clientX));
  plot.over.addEventListener('click', ({ clientX }) => {
    const left = clientX - plot.over.getBoundingClientRect().left;
    if (Math.abs(clientX - pressedX) <= LEAST_DRAG_PIXELS) events.onPick(timeAt(plot, left));
  });
  return plot;
}
