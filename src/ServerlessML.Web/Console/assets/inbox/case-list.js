// The list of cases. Rows are kept and moved, never made anew, so that a refresh takes neither the focus nor the place.

import { preview } from '../cases/message.js';
import { labelText } from '../cases/result.js';
import { badge, button, el } from '../common/dom.js';
import { age, count } from '../common/format.js';
import { Region } from '../common/region.js';
import { emptyPart, loadingState } from '../common/states.js';
import { isHeldByAnother } from './claim.js';

const ARROW_STEPS = { ArrowDown: 1, ArrowUp: -1 };
const ORDERS = { open: 'most urgent first', closed: 'last closed first', all: 'newest first' };

export class CaseList {
  #model;
  #addressOf;
  #rows = new Map();
  #currentId;
  #tally = el('p.tally');
  #list = el('ul');
  #end;
  #scroller;

  constructor(model, addressOf, { move, more }) {
    this.#model = model;
    this.#addressOf = addressOf;
    this.#end = new Region(el('div.end'), summary => endOfList(summary, more));
    this.#scroller = el('div.rows', this.#list, this.#end.element);
    this.element = el('div.list', this.#tally, this.#scroller);
    this.#list.addEventListener('keydown', event => {
      if (Object.hasOwn(ARROW_STEPS, event.key)) {
        event.preventDefault();
        move(ARROW_STEPS[event.key]);
      }
    });
  }

  show(feed, current) {
    const { cases, state, text, hasMore, isLoaded } = feed;
    const hadFocus = this.#list.contains(document.activeElement);
    const tabStop = feed.find(current?.id) ?? cases[0];
    this.#keepingPlace(feed, () => {
      this.#arrange(cases);
      for (const listed of cases) {
        const row = this.#rows.get(listed.id);
        row.show(listed, feed.arrivals.has(listed.id));
        row.element.href = this.#addressOf(listed.id);
        row.element.ariaCurrent = listed.id === current?.id ? 'true' : null;
        row.element.tabIndex = listed === tabStop ? 0 : -1;
      }
    });
    const tally = hasMore ? `The first ${count(cases.length, 'case')}` : count(cases.length, 'case');
    this.#tally.textContent = cases.length > 0 ? `${tally}, ${ORDERS[state]}` : '';
    this.#end.show({ isEmpty: cases.length === 0, state, isSearch: text !== '', hasMore, isLoaded });

    const hasMoved = this.#currentId !== current?.id;
    this.#currentId = current?.id;
    if (hasMoved) {
      this.#rows.get(current?.id)?.element.scrollIntoView({ block: 'nearest' });
    }

    if (hadFocus && (hasMoved || !this.#list.contains(document.activeElement))) {
      this.focus();
    }
  }

  focus() {
    this.#list.querySelector('[tabindex="0"]')?.focus({ preventScroll: true });
  }

  #arrange(cases) {
    const ids = new Set(cases.map(listed => listed.id));
    for (const [id, row] of this.#rows) {
      if (!ids.has(id)) {
        row.element.parentElement.remove();
        this.#rows.delete(id);
      }
    }

    for (const [index, { id }] of cases.entries()) {
      if (!this.#rows.has(id)) {
        this.#rows.set(id, new Region(el('a.row'), (listed, isNew) => rowView(this.#model, listed, isNew)));
      }

      const { element } = this.#rows.get(id);
      const item = element.parentElement ?? el('li', element);
      if (this.#list.children[index] !== item) {
        this.#list.insertBefore(item, this.#list.children[index] ?? null);
      }
    }
  }

  /** Holds the first row in view where it is. At the very top, new rows are let into view instead. */
  #keepingPlace(feed, change) {
    const { scrollTop } = this.#scroller;
    const anchor = feed.cases
      .map(listed => this.#rows.get(listed.id)?.element)
      .find(row => row?.offsetTop >= scrollTop);
    const offset = anchor?.offsetTop;
    change();
    if (anchor && scrollTop > 0) {
      this.#scroller.scrollTop = scrollTop + anchor.offsetTop - offset;
    }
  }
}

/** An open case shows neither its probability nor that it is an audit, since both would steer the answer. */
function rowView(model, listed, isNew) {
  const isOpen = listed.state === 'open';
  return [
    el('span.line',
      isNew && el('span.new', el('span.visually-hidden', 'New')),
      el('bdi.id', listed.id),
      age(listed.scored)),
    el('span.preview', { dir: 'auto' }, preview(model, listed)),
    el('span.badges',
      isOpen && listed.byRule && badge('Rule', 'bad'),
      isOpen && listed.status === 'unscored' && badge('Not scored', 'caution'),
      isOpen && isHeldByAnother(listed) && badge([el('bdi', listed.heldBy), ' has it open'], 'accent'),
      listed.state === 'passed' && badge('Passed'),
      listed.state === 'closed' && [badge(labelText(model, listed.label)), el('bdi', listed.outcomes.at(-1)?.by)]),
  ];
}

function endOfList({ isEmpty, state, isSearch, hasMore, isLoaded }, more) {
  if (!isLoaded) {
    return loadingState();
  }

  if (hasMore) {
    return button(isSearch ? 'Search further' : 'Show more', more, { 'data-key': 'more' });
  }

  if (!isEmpty) {
    return null;
  }

  if (isSearch) {
    const advice = state === 'all' ? 'Try fewer words, or a whole id.' : 'Try fewer words, or look under All.';
    return emptyPart('Nothing matches', advice);
  }

  switch (state) {
    case 'open':
      return emptyPart('Nothing is waiting', 'New cases appear here by themselves.');
    case 'closed':
      return emptyPart('No case is closed yet', 'A case comes here once it has an outcome. Start under Open.');
    default:
      return emptyPart('No message has come yet', 'Send some to the queue “incoming”, or to POST /api/score.');
  }
}
