// The model's versions, the newest first, each with its report.

import { api } from '../common/api.js';
import { hasRole } from '../common/caller.js';
import { badge, button, el } from '../common/dom.js';
import { age, count, quantity } from '../common/format.js';

const SHOWN_AT_FIRST = 5;
const METRIC_NAMES = {
  aucRoc: 'AUC',
  aucPr: 'area under the precision-recall curve',
  f1: 'F1',
  weightedF1: 'weighted F1',
  r2: 'R²',
  rmse: 'RMSE',
  mse: 'mean squared error',
  mae: 'mean absolute error',
};

export function versionsView(changes, details) {
  const views = details.versions.toReversed().map(version => versionView(changes, details, version));
  const older = views.slice(SHOWN_AT_FIRST);
  return [
    el('h2', 'Versions'),
    el('ol.entries', views.slice(0, SHOWN_AT_FIRST)),
    older.length > 0 && el('details', { 'data-key': 'older' },
      el('summary', count(older.length, 'older version')),
      el('ol.entries', older)),
  ];
}

function versionView(changes, details, version) {
  const number = version.version;
  const isLive = number === details.live;
  const rows = version.files.reduce((sum, file) => sum + file.rows, 0);
  const named = action => ({ 'aria-label': `${action} version ${number}`, 'data-key': `${action} ${number}` });
  const report = { href: api.reportAddress(details.model, number), target: '_blank', ...named('Report of') };
  const promote = () => changes.promote(details.history, version);
  return el('li.version',
    el('div',
      el('p',
        el('strong', `Version ${number} `),
        isLive && badge('Live', 'good'),
        !isLive && !version.gate.promote && badge('Held back', 'caution')),
      el('p.faint', `${version.winner}, trained `, age(version.created), ` on ${count(rows, 'row')}. `,
        version.figure && figureText(version.figure))),
    el('div.actions',
      !isLive && hasRole('operator') && button('Promote…', promote, named('Promote')),
      el('a.button', report, 'Report')));
}

function figureText({ name, value, baseline }) {
  const words = METRIC_NAMES[name] ?? name.replace(/[A-Z]/g, capital => ` ${capital.toLowerCase()}`);
  return `Its ${words} is ${quantity(value)}, against a baseline of ${quantity(baseline)}.`;
}
