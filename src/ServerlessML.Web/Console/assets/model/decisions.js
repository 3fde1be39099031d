// What has been decided about the model, by the gate, the loop or a person, the latest first.

import { hasRole } from '../common/caller.js';
import { button, el } from '../common/dom.js';
import { age, count, quantity } from '../common/format.js';

const SHOWN_AT_FIRST = 3;

export function decisionTitle({ action, version, threshold, reasonDetail }) {
  switch (action) {
    case 'promoted':
      return `Version ${version} went live`;
    case 'heldBack':
      return `Version ${version} was held back`;
    case 'promotedByHand':
      return `Version ${version} was promoted by hand`;
    case 'rolledBack':
      return reasonDetail?.code === 'thresholdRestored'
        ? 'The threshold was rolled back'
        : `Rolled back to version ${version}`;
    case 'thresholdMoved':
      return `Outcomes ${threshold < reasonDetail.from ? 'lowered' : 'raised'} the threshold to ${quantity(threshold)}`;
    case 'thresholdSetByHand':
      return `The threshold was set to ${quantity(threshold)}`;
    default:
      return `Version ${version}: ${action}`;
  }
}

/** @param threshold The one in force, or null where there is none. */
export function decisionsView(changes, history, model, threshold) {
  const latestFirst = history.toReversed();
  const earlier = latestFirst.slice(SHOWN_AT_FIRST);
  const setThreshold = () => changes.setThreshold(history, threshold);
  const rollBack = () => changes.rollBack(history, model.previous);
  return [
    el('div.title',
      el('h2', 'Decisions'),
      hasRole('operator') && [
        threshold !== null && button('Set threshold…', setThreshold, { 'data-key': 'threshold' }),
        model.previous !== null && button('Roll back…', rollBack, { 'data-key': 'rollback' }),
      ]),
    el('ol.entries', latestFirst.slice(0, SHOWN_AT_FIRST).map(decisionView)),
    earlier.length > 0 && el('details', { 'data-key': 'earlier' },
      el('summary', count(earlier.length, 'earlier decision')),
      el('ol.entries', earlier.map(decisionView))),
    !hasRole('operator') && el('p.faint', 'Promoting, rolling back and setting the threshold take the role Operator.'),
  ];
}

function decisionView(decision) {
  return el('li',
    el('p.line', el('strong', decisionTitle(decision)), age(decision.at)),
    el('p.faint', decision.reason));
}
