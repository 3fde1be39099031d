// Keys that act without a modifier. They can be turned off, as people who dictate or have a tremor need (WCAG 2.1.4).

import { readPreference, savePreference } from './preferences.js';

const PREFIX_KEY = 'g';
const PREFIX_LIFETIME_MS = 2_000;

// Holding down any other key must not close one case after another.
const REPEATING_KEYS = ['j', 'k'];

const bindings = new Set();
let isOn = readPreference('shortcuts') !== 'off';
let prefixTime = -Infinity;

export const areShortcutsOn = () => isOn;

export function turnShortcuts(on) {
  isOn = on;
  savePreference('shortcuts', on ? 'on' : 'off');
}

/** @param actions By key in lower case, such as 'u', or 'g i' for one key after another. Each is given the key. */
export function addShortcuts(actions, signal) {
  bindings.add(actions);
  signal?.addEventListener('abort', () => bindings.delete(actions));
}

document.addEventListener('keydown', event => {
  if (!isOn || !isPlainKey(event)) {
    return;
  }

  const key = event.key.toLowerCase();
  const name = event.timeStamp - prefixTime < PREFIX_LIFETIME_MS ? `${PREFIX_KEY} ${key}` : key;
  prefixTime = name === PREFIX_KEY ? event.timeStamp : -Infinity;
  const action = [...bindings].find(actions => Object.hasOwn(actions, name))?.[name];
  if (action && (!event.repeat || REPEATING_KEYS.includes(key))) {
    event.preventDefault();
    action(key);
  }
});

function isPlainKey(event) {
  const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
  const isTyping = event.target.matches('input, textarea, select');
  return !hasModifier && !isTyping && !document.querySelector('dialog[open]');
}
