// One short message at the top of the window, which screen readers announce.

import { el, setChildren } from './dom.js';

const LIFETIME_MS = 6_000;
const FAILURE_LIFETIME_MS = 15_000;

const area = document.getElementById('toast');
let timer;

export function toast(text) {
  show(el('p.toast', text), LIFETIME_MS);
}

export function toastFailure(text) {
  show(el('p.toast.failed', text), FAILURE_LIFETIME_MS);
}

function show(message, lifetime) {
  setChildren(area, message);
  clearTimeout(timer);
  timer = setTimeout(() => setChildren(area), lifetime);
}
