// The top of the model's page: the one sentence, the figures behind it, and the alerts.

import { api } from '../common/api.js';
import { badge, el } from '../common/dom.js';
import { count, interval, percent, quantity } from '../common/format.js';

const STATUSES = {
  ok: ['No alerts', 'good'],
  alert: ['Needs attention', 'caution'],
  tooFew: ['Too early to tell', 'plain'],
};

/** @param health Null when no version is live. */
export function healthView(model, health) {
  if (health === null) {
    return [
      el('h1', 'No version is live, so every message goes to a person unscored.'),
      el('p.faint', 'Read below why each version was held back. Then train on better rows, or promote one by hand.'),
    ];
  }

  const report = { href: api.reportAddress(model.model, health.version), target: '_blank', 'data-key': 'report' };
  return [
    el('h1', health.summary),
    el('p.standing',
      model.review && badge(...STATUSES[health.status] ?? [health.status]),
      el('span', `Version ${health.version} is live`),
      health.messages > 0 && el('span', sampleText(health)),
      el('a', report, 'Open its report')),
    health.messages > 0 && el('dl.tiles', tilesOf(model, health)),
  ];
}

export function alertsView(alerts) {
  const alertView = alert => el('li.notice.caution', alert.text);
  return alerts.length > 0 && [el('h2.visually-hidden', 'Alerts'), el('ul.plain', alerts.map(alertView))];
}

function sampleText({ messages, outcomes }) {
  return `${count(outcomes, 'outcome')} for the last ${count(messages, 'message')}`;
}

function tilesOf(model, health) {
  const workload = tile('Workload', percent(health.flagged), 'of messages are escalated');
  switch (model.task) {
    case 'binary':
      return [
        estimateTile('Recall', health.recall, percent, 'of the positives are caught'),
        estimateTile('Precision', health.precision, percent, 'of the flagged are positive'),
        workload,
        tile('Threshold', quantity(health.threshold), 'or more is flagged'),
      ];
    case 'multiclass':
      return [estimateTile('Accuracy', health.accuracy, percent, 'of predictions are right'), workload];
    default:
      return [estimateTile('Error', health.error, quantity, 'off on average'), workload];
  }
}

function estimateTile(name, estimate, format, meaning) {
  return estimate
    ? tile(name, [format(estimate.value), el('small', interval(estimate, format))], meaning)
    : tile(name, '–', 'needs more outcomes');
}

function tile(name, figure, meaning) {
  return el('div', el('dt', name), el('dd.figure', figure), el('dd', meaning));
}
