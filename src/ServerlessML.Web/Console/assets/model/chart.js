// A line chart of shares. Positions are percentages, so it fits any width while its text keeps its size.

import { el, svg } from '../common/dom.js';
import { dateAndTime, interval } from '../common/format.js';

const TICK_STEPS = [0.0001, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.25];
const MAX_STEPS = 4;
const HOUR_MS = 3_600_000;

/**
 * @param series Points with a time, and where they are known a value and the low and high ends of its interval.
 * @param description The chart in words.
 * @param floor A value that the axis must reach down to, as ceiling is one that it must reach up to.
 */
export function chart({ series, description, format, target, floor, ceiling, isStepped }) {
  const values = [...series.flatMap(point => [point.value, point.low, point.high]), target, floor, ceiling];
  const ticks = ticksFor(values.filter(value => typeof value === 'number'));
  const x = index => 100 * index / (series.length - 1);
  const y = value => 100 * (ticks.at(-1) - value) / (ticks.at(-1) - ticks[0]);
  const level = (selector, value) => svg(selector, { x1: 0, x2: '100%', y1: `${y(value)}%`, y2: `${y(value)}%` });
  const runs = unbrokenRuns(series.map((point, index) => ({ ...point, x: x(index) })));

  return el('div.chart',
    svg('svg', { role: 'img', 'aria-label': description },
      ticks.map(tick => [level('line.grid', tick), svg('text.tick', { x: -8, y: `${y(tick)}%` }, format(tick))]),
      timeLabels(series),
      svg('svg', { viewBox: '0 0 100 100', preserveAspectRatio: 'none' },
        runs.filter(run => run[0].low !== undefined).map(run => svg('path.band', { d: bandPath(run, y) })),
        runs.map(run => svg('path.line', { d: linePath(run, y, isStepped) }))),
      target ? level('line.target', target) : null,
      runs.flat().map(point => marker(point, y, x(1), format))));
}

/** Round values that span the given ones. */
function ticksFor(values) {
  const min = Math.min(...values);
  const max = Math.max(...values);
  const fits = size => Math.ceil(max / size) - Math.floor(min / size) <= MAX_STEPS;
  const step = TICK_STEPS.find(size => min < max && fits(size)) ?? TICK_STEPS.at(-1);
  const first = Math.floor(min / step);
  const last = Math.ceil(max / step);

  // A flat line still needs a second tick: above it if it lies at zero, and otherwise below.
  const start = first === last && first > 0 ? first - 1 : first;
  return Array.from({ length: Math.max(last - start, 1) + 1 }, (_, index) => (start + index) * step);
}

/** A point without a value leaves a gap in the line. */
function unbrokenRuns(points) {
  const runs = [[]];
  for (const point of points) {
    if (point.value === undefined) {
      runs.push([]);
    } else {
      runs.at(-1).push(point);
    }
  }

  return runs.filter(run => run.length > 0);
}

function linePath(run, y, isStepped) {
  const segment = point => (isStepped ? `H${point.x}V${y(point.value)}` : `L${point.x},${y(point.value)}`);
  return `M${run[0].x},${y(run[0].value)}${run.map(segment).join('')}`;
}

function bandPath(run, y) {
  const upper = run.map(point => `${point.x},${y(point.high)}`);
  const lower = run.map(point => `${point.x},${y(point.low)}`).toReversed();
  return `M${[...upper, ...lower].join('L')}Z`;
}

/** A dot, with a strip as high as the chart that tells its figures to a pointer. */
function marker(point, y, width, format) {
  const range = point.low === undefined ? '' : ` (${interval(point, format)})`;
  const left = Math.max(0, point.x - (width / 2));
  const right = Math.min(100, point.x + (width / 2));
  return svg('g.marker',
    svg('title', `${format(point.value)}${range} until ${dateAndTime(point.time)}`),
    svg('rect', { x: `${left}%`, width: `${right - left}%`, height: '100%' }),
    svg('circle', { cx: `${point.x}%`, cy: `${y(point.value)}%`, r: 2.5 }));
}

function timeLabels(series) {
  const first = new Date(series[0].time);
  const last = new Date(series.at(-1).time);
  const style = timeStyleFor(last - first);
  const label = (selector, x, time) => svg(selector, { x, y: '100%', dy: 20 }, time.toLocaleString([], style));
  return [label('text', 0, first), label('text.last', '100%', last)];
}

function timeStyleFor(span) {
  if (span < HOUR_MS) {
    return { timeStyle: 'medium' };
  }

  return span < 24 * HOUR_MS ? { timeStyle: 'short' } : { dateStyle: 'medium' };
}
