// Shows the page that the address names. A page is a function of a PageContext that returns its element.

import { api } from './common/api.js';
import { link, readAddress } from './common/address.js';
import { hasRole, loadCaller } from './common/caller.js';
import { el } from './common/dom.js';
import { keepAgesCurrent } from './common/format.js';
import { poll } from './common/poll.js';
import { emptyState, errorState, loadingState } from './common/states.js';
import { inboxPage } from './inbox/page.js';
import { modelPage } from './model/page.js';
import { runsPage } from './runs/page.js';
import { showHeader, startHeader } from './shell/header.js';
import { tryPage } from './try/page.js';

/**
 * @typedef {object} PageContext
 * @property {object} model The model's description, as the route of that name gives it.
 * @property {AbortSignal} signal Aborted when the page is left, which ends its timers and listeners.
 */

const PAGES = [
  { name: 'inbox', title: 'Inbox', key: 'i', show: inboxPage, needsModel: true, role: 'reviewer' },
  { name: 'model', title: 'Model', key: 'm', show: modelPage, needsModel: true },
  { name: 'runs', title: 'Runs', key: 'r', show: runsPage },
  { name: 'try', title: 'Try a message', key: 't', show: tryPage, needsModel: true },
];

const FIRST_MODEL_POLL_SECONDS = 3;

const main = document.getElementById('page');
let visit = new AbortController();
let shownPath = null;

async function start() {
  try {
    await loadCaller();
  } catch (error) {
    main.replaceChildren(errorState(error, start));
    return;
  }

  if (!hasRole('reviewer') && !hasRole('operator')) {
    main.replaceChildren(emptyState(
      'You have no role here yet',
      'Ask whoever manages the app in Microsoft Entra for the role Reviewer or Operator, and then sign in again.'));
    return;
  }

  startHeader(allowedPages());
  keepAgesCurrent();
  window.addEventListener('hashchange', () => {
    // A page follows changes to its own query by itself.
    if (readAddress().path !== shownPath) {
      showPage();
    }
  });
  await showPage();
}

function allowedPages() {
  return PAGES.filter(page => !page.role || hasRole(page.role));
}

async function showPage() {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  const address = readAddress();
  const page = allowedPages().find(known => known.name === address.page) ?? allowedPages()[0];
  shownPath = address.path;
  main.replaceChildren(loadingState());
  try {
    const content = await buildPage(page, address, signal);
    if (!signal.aborted) {
      main.replaceChildren(content);
      focusPageIfNothingIs();
    }
  } catch (error) {
    if (!signal.aborted) {
      main.replaceChildren(errorState(error, showPage));
    }
  }
}

/** It is the page that scrolls, and not the window, so the arrow keys need the focus there. */
function focusPageIfNothingIs() {
  if (document.activeElement === document.body) {
    main.focus();
  }
}

async function buildPage(page, address, signal) {
  const names = (await api.models()).map(summary => summary.model);
  signal.throwIfAborted();
  const name = address.model ?? names[0];
  history.replaceState(null, '', link(page.name, name, address.query));
  shownPath = readAddress().path;
  document.title = [page.title, name, 'ServerlessML'].filter(Boolean).join(' · ');
  showHeader(page, name, names);
  if (!page.needsModel) {
    return page.show({ signal });
  }

  if (names.length === 0) {
    return waitForFirstModel(signal);
  }

  if (!names.includes(name)) {
    return emptyState('There is no such model', 'Choose one from the list at the top of the page.');
  }

  const model = await api.description(name);
  signal.throwIfAborted();
  return page.show({ model, signal });
}

function waitForFirstModel(signal) {
  poll(signal, FIRST_MODEL_POLL_SECONDS, async () => {
    if ((await api.models()).length > 0 && !signal.aborted) {
      showPage();
    }
  });
  return emptyState(
    'There is no model yet',
    'Train one on a labelled file, and it appears here.',
    el('code', 'serverlessml train FILE --name MODEL --target COLUMN --review'),
    el('a', { href: link('runs') }, 'See the runs'));
}

start();
