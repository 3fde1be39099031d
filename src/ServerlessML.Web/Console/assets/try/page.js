// Scores a message that is typed into a form made from the model's fields. It makes no case.

import { messageView } from '../cases/message.js';
import { resultView } from '../cases/result.js';
import { api } from '../common/api.js';
import { el, setChildren } from '../common/dom.js';
import { emptyPart } from '../common/states.js';

const HINTS = { number: 'a number', datetime: 'yyyy-mm-dd hh:mm' };

/** @param {import('../main.js').PageContext} context */
export function tryPage({ model }) {
  const inputs = model.fields.map(inputFor);
  const answer = el('section.card.answer', { 'aria-label': 'The result', 'aria-live': 'polite' },
    emptyPart('The result appears here', 'Fill in what you know. A field that you leave empty counts as missing.'));
  const form = el('form.card.try', { onsubmit: score },
    model.fields.map((field, index) => fieldView(field, inputs[index], index)),
    el('div.actions', el('button.primary', 'Score it')));
  let latestTry = 0;

  async function score(event) {
    event.preventDefault();
    const thisTry = ++latestTry;
    const entries = model.fields.map((field, index) => [field.name, inputs[index].value]);
    const data = Object.fromEntries(entries.filter(([, value]) => value.trim() !== ''));
    const view = await api.tryMessage(model.model, data).then(result => answerView(model, data, result), failureView);
    if (thisTry === latestTry) {
      setChildren(answer, view);
      answer.scrollIntoView({ block: 'nearest' });
    }
  }

  return el('div.page',
    el('div',
      el('h1', 'Try a message'),
      el('p.faint', 'See what the live version makes of it. Nothing is stored, and nobody is alerted.')),
    el('div.pair', form, answer));
}

/** Numbers and dates are plain text boxes, so that the server reads them just as it would in a real message. */
function inputFor(field, index) {
  if (field.kind === 'text') {
    return el('textarea', { rows: 4, dir: 'auto', onkeydown: submitOnControlEnter });
  }

  const list = field.categories.length > 0 && `categories-${index}`;
  return el('input', { autocomplete: 'off', placeholder: HINTS[field.kind], list });
}

function submitOnControlEnter(event) {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) {
    event.target.form.requestSubmit();
  }
}

function fieldView(field, input, index) {
  return el(field.kind === 'text' ? 'div.wide' : 'div',
    el('label.field', el('span', field.name, field.ruleOnly && el('span.faint', ' (only a rule reads it)')), input),
    el('datalist', { id: `categories-${index}` }, field.categories.map(value => el('option', { value }))));
}

function answerView(model, data, result) {
  return [
    el('h2', result.escalate ? 'It would go to a person' : 'It would pass'),
    result.reasons?.length > 0 && el('div.message', messageView(model, { data, reasons: result.reasons })),
    resultView(model, result),
  ];
}

function failureView(error) {
  const title = error.body?.status === 'unscored' ? 'It would go to a person, unscored' : 'It could not be sent';
  return [el('h2', title), el('p.notice.caution', error.message)];
}
