// Numbers and times in words. Numbers are written as the server's sentences write them, and times as the reader does.

import { el } from './dom.js';

const AGE_UNITS = [['d', 86_400], ['h', 3_600], ['min', 60]];
const AGE_REFRESH_MS = 10_000;

const FEW_DIGITS = new Intl.NumberFormat('en', {
  maximumSignificantDigits: 3,
  maximumFractionDigits: 0,
  roundingPriority: 'morePrecision',
});

export const quantity = value => FEW_DIGITS.format(value);

export const count = (number, noun) => `${quantity(number)} ${noun}${number === 1 ? '' : 's'}`;

/** Shows 0% and 100% only for exactly those shares. */
export function percent(share) {
  const rounded = Math.round(share * 1000) / 10;
  if (rounded === 0 && share > 0) {
    return '<0.1%';
  }

  return rounded === 100 && share < 1 ? '>99.9%' : `${rounded}%`;
}

export const interval = (estimate, format) => `${format(estimate.low)} to ${format(estimate.high)}`;

export const dateAndTime = time => new Date(time).toLocaleString([], { dateStyle: 'medium', timeStyle: 'medium' });

export function duration(from, to = Date.now()) {
  const seconds = Math.max(0, (new Date(to) - new Date(from)) / 1000);
  const [unit, size] = AGE_UNITS.find(([, length]) => seconds >= length) ?? ['s', 1];
  return `${Math.floor(seconds / size)} ${unit}`;
}

/** An element that says how long ago something was, and keeps saying it truly. */
export function age(time) {
  return el('time', { datetime: time, title: dateAndTime(time) }, ago(time));
}

export function keepAgesCurrent() {
  setInterval(() => {
    for (const element of document.querySelectorAll('time')) {
      element.textContent = ago(element.dateTime);
    }
  }, AGE_REFRESH_MS);
}

function ago(time) {
  return Date.now() - new Date(time) < AGE_REFRESH_MS ? 'just now' : `${duration(time)} ago`;
}
