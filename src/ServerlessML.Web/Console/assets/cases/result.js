// What the model made of a message: its prediction, where that sent the message, and why.

import { el } from '../common/dom.js';
import { percent, quantity } from '../common/format.js';

/** A class or a number, as a person should see it. */
export function labelText(model, label) {
  const known = model.classes.find(candidate => candidate.name === label);
  return known ? known.label.replaceAll('_', ' ') : String(label);
}

/** @param result A case, or the result of a message. */
export function resultView(model, result) {
  const reasons = result.reasons ?? [];
  const warnings = result.warnings ?? [];
  const row = (term, ...details) => el('div', el('dt', term), el('dd', details));
  return el('dl.fields',
    result.status === 'scored' && row('Prediction', predictionText(model, result)),
    row('Decision', decisionText(result)),
    reasons.length > 0 && row('Reasons', el('ul.plain', reasons.map(reason => el('li', reasonText(reason))))),
    warnings.length > 0 && row('Warnings', el('ul.plain', warnings.map(warning => el('li', warning)))),
    result.version > 0 && row('Version', result.version));
}

export function reasonText(reason) {
  const value = ['“', el('bdi', reason.value), '”'];
  switch (reason.rule) {
    case undefined:
      return [value, ` in ${reason.feature} adds ${percent(reason.effect).replace('%', ' points')} to the probability`];
    case 'threshold':
      return 'The probability is over the threshold, and no one value stands out';
    case 'always':
      return [`A rule always escalates ${reason.excerpt ? 'what is like ' : ''}`, value, ` in ${reason.feature}`];
    case 'unfamiliar':
      return `The model cannot read the language of ${reason.feature}`;
    default:
      return [`The rule “${reason.rule}” escalates ${reason.feature}`, reason.value ? [': ', value] : null];
  }
}

export const isByRule = reason => Boolean(reason.rule) && reason.rule !== 'threshold';

function predictionText(model, result) {
  if (model.task === 'regression') {
    return `About ${quantity(result.prediction)} for “${model.target}”`;
  }

  // Of two classes, the probability is always the positive one's.
  const label = model.classes.find(candidate => candidate.positive)?.name ?? result.prediction;
  return `${percent(result.probability)} likely to be “${labelText(model, label)}”`;
}

function decisionText(result) {
  if (result.status === 'unscored') {
    return 'Escalated, because it could not be scored';
  }

  if (result.escalate) {
    return 'Escalated to a person';
  }

  return result.audit ? 'Passed, and drawn at random for the audit' : 'Passed';
}
