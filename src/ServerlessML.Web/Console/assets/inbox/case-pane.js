// The open case. What the model made of it stays folded until it has an outcome, so that it steers nobody unasked.

import { messageView } from '../cases/message.js';
import { isByRule, labelText, reasonText, resultView } from '../cases/result.js';
import { el } from '../common/dom.js';
import { age } from '../common/format.js';
import { Region } from '../common/region.js';
import { emptyPart } from '../common/states.js';
import { isFree, isHeldByAnother } from './claim.js';

export class CasePane {
  #bar;
  #shownId;
  #back = el('a.back', 'Back to the list');
  #article;
  #placeholder = new Region(el('div.placeholder'), placeholderView);

  // Separate regions, so that a change of holder leaves alone the text that the reviewer has selected.
  #heading = new Region(el('div.heading'), (id, scored) => [el('h2', el('bdi', id)), age(scored)]);
  #notices = new Region(el('div.notices', { 'aria-live': 'polite' }), noticesView);
  #message;
  #record;
  #result;
  #modelView;

  constructor(model, bar, receipt) {
    this.#bar = bar;
    this.#message = new Region(el('div.message'), message => messageView(model, message));
    this.#record = new Region(el('div'), outcomes => recordView(model, outcomes));
    this.#result = new Region(el('div'), result => resultView(model, result));
    this.#modelView = el('details.model-view',
      el('summary', 'The model’s view', el('kbd', { 'aria-hidden': 'true' }, 'V')),
      this.#result.element);
    this.#article = el('article.case', { tabindex: 0, 'aria-label': 'The open case' },
      el('div.sheet',
        this.#back,
        [this.#heading, this.#notices, this.#message, this.#record].map(region => region.element),
        this.#modelView));
    this.element = el('div.pane', this.#placeholder.element, this.#article, bar.element, receipt);
  }

  show(current, feed, listAddress) {
    this.#article.hidden = current === null;
    this.#placeholder.element.hidden = current !== null;
    this.#back.href = listAddress;
    this.#bar.show(current);
    if (current) {
      this.#showCase(current);
    } else {
      const isAllTaken = feed.state === 'open' && !feed.cases.some(isFree);
      this.#placeholder.show(feed.cases.length === 0, isAllTaken);
    }

    if (current && current.id !== this.#shownId) {
      this.#startReading(current);
    }

    this.#shownId = current?.id;
  }

  toggleModelView() {
    this.#modelView.open = !this.#modelView.open;
    this.#modelView.scrollIntoView({ block: 'nearest' });
  }

  #showCase(current) {
    const { data, body, reasons, outcomes, error } = current;
    this.#heading.show(current.id, current.scored);
    this.#notices.show(isHeldByAnother(current) ? current.heldBy : null, error, reasons?.filter(isByRule) ?? []);
    this.#message.show({ data, body, reasons });
    this.#record.show(outcomes);
    this.#result.show(current);
  }

  /** Takes the focus only from nowhere or from the last case, so that a screen reader goes on to the new one. */
  #startReading(current) {
    this.#modelView.open = current.state === 'closed';
    this.#article.scrollTop = 0;
    const focused = document.activeElement;
    const isInCase = this.element.contains(focused) && !focused.matches('button');
    if (focused.matches('body, main') || isInCase || !focused.checkVisibility()) {
      this.#article.focus({ preventScroll: true });
    }
  }
}

function noticesView(holder, error, rules) {
  return [
    holder && el('p.notice.accent', el('bdi', holder), ' has this case open. You can read it, but not answer it.'),
    error && el('p.notice.caution', el('strong', 'The model could not score this. '), error),
    rules.map(rule => el('p.notice.bad', reasonText(rule), '.')),
  ];
}

function recordView(model, outcomes) {
  const actionText = ({ label }) => (
    label === null ? ' took the outcome back' : [' marked it as ', el('strong', labelText(model, label))]);
  const entry = outcome => el('li',
    el('p', el('bdi', outcome.by ?? 'Someone unnamed'), actionText(outcome), ' ', age(outcome.at)),
    outcome.note && el('p.note', { dir: 'auto' }, outcome.note));
  return outcomes.length > 0 && [el('h3.caption', 'Outcomes'), el('ol.record', outcomes.toReversed().map(entry))];
}

function placeholderView(isEmpty, isAllTaken) {
  if (isEmpty) {
    return null;
  }

  return isAllTaken
    ? emptyPart('Others have all the open cases', 'New cases appear in the list by themselves.')
    : emptyPart('No case is open', 'Choose one from the list, or press J.');
}
