// Recall, workload and threshold over the latest messages, as charts and as a table.

import { el, table } from '../common/dom.js';
import { dateAndTime, interval, percent, quantity } from '../common/format.js';
import { emptyPart } from '../common/states.js';
import { chart } from './chart.js';

const MIN_POINTS = 2;

/** @param history Null when no version is live. */
export function trendsView(task, history) {
  const points = history?.points ?? [];
  const hasNothingToDraw = task !== 'binary' && points.every(point => point.flagged === 0);
  if (points.length === 0 || hasNothingToDraw) {
    return null;
  }

  if (points.length < MIN_POINTS) {
    return el('div.card', emptyPart('No trend yet', 'The charts begin once about 200 messages have been scored.'));
  }

  const figures = task === 'binary'
    ? [recallFigure(points, history.recallTarget), workloadFigure(points), thresholdFigure(points)]
    : [workloadFigure(points)];
  return el('div.card',
    el('h2', 'Over time'),
    el('p.faint', `Each step is about ${quantity(points[0].messages)} messages, as they were answered at the time.`),
    el('div.charts', figures),
    el('details', { 'data-key': 'table' }, el('summary', 'Show as a table'), tableOf(task, points)));
}

function recallFigure(points, target) {
  const note = target ? `with its 95% interval, and the target of ${percent(target)}` : 'with its 95% interval';
  const series = points.map(point => ({ time: point.to, ...point.recall }));
  return figure('Recall', note, { series, format: percent, target, ceiling: 1 });
}

function workloadFigure(points) {
  const series = points.map(point => ({ time: point.to, value: point.flagged }));
  return figure('Workload', 'the share escalated', { series, format: percent, floor: 0 });
}

function thresholdFigure(points) {
  const series = points.map(point => ({ time: point.to, value: point.threshold ?? undefined }));
  return figure('Threshold', 'lower catches more', { series, format: quantity, floor: 0, isStepped: true });
}

function figure(name, note, options) {
  const values = options.series.map(point => point.value).filter(value => value !== undefined);
  const content = values.length > 0
    ? chart({ ...options, description: describe(name, values, options.format) })
    : el('p.faint', 'There are too few outcomes yet. Answer the cases in the inbox, and it appears here.');
  return el('figure', el('figcaption', el('strong', name), ' ', note), content);
}

function describe(name, values, format) {
  return `${name} went from ${format(values[0])} to ${format(values.at(-1))}. `
    + `Its lowest was ${format(Math.min(...values))}, and its highest ${format(Math.max(...values))}.`;
}

function tableOf(task, points) {
  const isBinary = task === 'binary';
  const headers = ['Until', 'Version', 'Messages', 'Workload', ...isBinary ? ['Recall', 'Threshold'] : []];
  const binaryCells = ({ recall, threshold }) => [
    recall ? `${percent(recall.value)} (${interval(recall, percent)})` : 'unknown',
    typeof threshold === 'number' ? quantity(threshold) : 'unknown',
  ];
  const rowOf = point => [
    dateAndTime(point.to),
    point.version,
    quantity(point.messages),
    percent(point.flagged),
    ...isBinary ? binaryCells(point) : [],
  ];
  return table('The figures over time', headers, points.toReversed().map(rowOf));
}
