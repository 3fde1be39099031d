// How each column of recent messages compares with the rows that the model was trained on.

import { badge, el, table } from '../common/dom.js';
import { percent } from '../common/format.js';

const HEADERS = ['Column', 'Shift', 'Importance', 'Missing', 'Never seen', 'Out of range'];

export function columnsView(columns) {
  if (columns.length === 0) {
    return null;
  }

  const movedFirst = columns.toSorted((a, b) => b.hasAlert - a.hasAlert);
  return [
    el('h2', columns.some(column => column.hasAlert) ? 'Columns that moved' : 'No column has moved much'),
    el('p.faint', 'From training to the latest messages. Shift is the largest change in any share of the values.'),
    table('Columns', HEADERS, movedFirst.map(rowOf)),
  ];
}

function rowOf(column) {
  return [
    [el('bdi', column.column), ' ', column.hasAlert && badge('Moved', 'caution')],
    [el('meter', { value: column.shift, 'aria-hidden': 'true' }), percent(column.shift)],
    percent(column.importance),
    thenAndNow(column.missing),
    thenAndNow(column.unseen),
    thenAndNow(column.outOfRange),
  ];
}

function thenAndNow(shares) {
  if (!shares) {
    return el('span.faint', '–');
  }

  const then = percent(shares.then);
  const now = percent(shares.now);
  return then === now ? el('span.faint', now) : `${then} → ${now}`;
}
