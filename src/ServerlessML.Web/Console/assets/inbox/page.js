// The inbox: a list of cases beside the one that is open. This module lays the parts out and connects them.

import { link, readAddress } from '../common/address.js';
import { askForName, callerName } from '../common/caller.js';
import { button, el } from '../common/dom.js';
import { poll } from '../common/poll.js';
import { addShortcuts } from '../common/shortcuts.js';
import { emptyState } from '../common/states.js';
import { toastFailure } from '../common/toast.js';
import { CaseFeed } from './case-feed.js';
import { CaseList } from './case-list.js';
import { CasePane } from './case-pane.js';
import { Desk } from './desk.js';
import { latestDecision } from './latest-decision.js';
import { OutcomeBar } from './outcome-bar.js';
import { Outcomes } from './outcomes.js';

const LISTS = { open: 'Open', closed: 'Closed', all: 'All' };
const REFRESH_SECONDS = 3;
const SEARCH_DELAY_MS = 250;

// As in inbox.css. A narrower window shows the list or the case, and so opens no case unasked.
const hasRoomForBoth = matchMedia('(min-width: 761px)');

/** @param {import('../main.js').PageContext} context */
export async function inboxPage({ model, signal }) {
  const feed = new CaseFeed(model.model, listInAddress());
  await feed.refresh();
  signal.throwIfAborted();
  if (!model.review && feed.cases.length === 0 && feed.state === 'open') {
    return reviewIsOff(model);
  }

  const addressOf = (id, state = feed.state) => link('inbox', model.model, { list: state !== 'open' && state, id });
  const desk = new Desk(model.model, feed, signal, draw);
  const outcomes = new Outcomes(model, desk, draw);
  const bar = new OutcomeBar(model, signal, (label, note) => outcomes.give(label, note));
  const undo = button(['Undo', el('kbd', { 'aria-hidden': 'true' }, 'U')], () => outcomes.undo());
  const receipt = el('span', { role: 'status' });
  const pane = new CasePane(model, bar, el('div.receipt', receipt, undo));
  const list = new CaseList(model, addressOf, { move: step => desk.move(step), more: () => load(feed.extend()) });
  const tabs = Object.entries(LISTS).map(([state, title]) => el('a', { href: addressOf(null, state) }, title));
  const search = searchBox(text => load(feed.change({ text })), () => list.focus());
  const page = el('div.inbox',
    el('h1.visually-hidden', 'Inbox'),
    el('section.cases', { 'aria-label': 'Cases' },
      el('div.filters', el('nav.segments', { 'aria-label': 'Lists' }, tabs), search),
      list.element,
      latestDecision(model.model, signal)),
    pane.element);
  let shownId;

  function draw() {
    if (signal.aborted) {
      return;
    }

    page.classList.toggle('reading', desk.current !== null);
    Object.keys(LISTS).forEach((state, index) => {
      tabs[index].ariaCurrent = state === feed.state ? 'true' : null;
    });
    receipt.textContent = outcomes.receipt;
    undo.hidden = !outcomes.canUndo;
    list.show(feed, desk.current);
    pane.show(desk.current, feed, addressOf(null));
    if (shownId !== desk.current?.id) {
      shownId = desk.current?.id;
      history.replaceState(null, '', addressOf(shownId));
    }
  }

  async function load(loading) {
    await loading.catch(error => toastFailure(error.message));
    draw();
  }

  async function followAddress() {
    if (signal.aborted) {
      return;
    }

    const { id } = readAddress().query;
    if (listInAddress() !== feed.state) {
      desk.open(null);
      await load(feed.change({ state: listInAddress() }));
    }

    if (id) {
      await desk.openById(id);
    } else if (hasRoomForBoth.matches) {
      await desk.openNext();
    } else if (desk.current) {
      desk.open(null);
      list.focus();
    }
  }

  async function refresh() {
    const wasEmpty = feed.cases.length === 0;
    await desk.refresh();
    if (wasEmpty && desk.current === null && hasRoomForBoth.matches) {
      await desk.openNext();
    }
  }

  async function start() {
    if (!callerName() && !signal.aborted) {
      await askForName();
    }

    await followAddress();
  }

  window.addEventListener('hashchange', followAddress, { signal });
  addShortcuts({
    j: () => desk.move(1),
    k: () => desk.move(-1),
    u: () => outcomes.undo(),
    v: () => pane.toggleModelView(),
    '/': () => search.select(),
  }, signal);
  poll(signal, REFRESH_SECONDS, refresh);
  draw();

  // Opening a case scrolls and moves the focus, which works only once this page is in the document.
  setTimeout(start);
  return page;
}

function listInAddress() {
  const { list } = readAddress().query;
  return Object.hasOwn(LISTS, list) ? list : 'open';
}

function searchBox(find, leave) {
  let timer;
  const input = el('input', {
    type: 'search',
    placeholder: 'Search by id or text',
    'aria-label': 'Search by id or text',
    autocomplete: 'off',
    oninput() {
      clearTimeout(timer);
      timer = setTimeout(() => find(input.value.trim()), SEARCH_DELAY_MS);
    },
    onkeydown(event) {
      if (['Enter', 'ArrowDown', 'Escape'].includes(event.key)) {
        event.preventDefault();
        input.blur();
        leave();
      }
    },
  });
  return input;
}

function reviewIsOff(model) {
  return emptyState(
    'This model keeps no cases',
    'Review is off until you ask for it, because it stores what people wrote. Train the model again with it:',
    el('code', `serverlessml train FILE --name ${model.model} --recipe RECIPE --review`));
}
