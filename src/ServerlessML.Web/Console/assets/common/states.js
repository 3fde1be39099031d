// What stands in the place of content that is on its way, absent or out of reach.

import { button, el } from './dom.js';

export function loadingState() {
  return el('p.state.loading', 'Loading…');
}

/** @param advice What to do next. */
export function emptyState(title, advice, ...more) {
  return el('div.state', el('h1', title), el('p', advice), more);
}

/** As emptyState, for one part of a page. */
export function emptyPart(title, advice, ...more) {
  return el('div.state', el('h2', title), el('p', advice), more);
}

export function errorState(error, retry) {
  return el('div.state', { role: 'alert' },
    el('h1', 'This could not be loaded'),
    el('p', error.message),
    button('Try again', retry));
}
