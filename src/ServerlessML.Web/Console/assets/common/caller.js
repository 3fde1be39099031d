// Who is using the console. Someone who has not signed in chooses a name, which this browser remembers.

import { api } from './api.js';
import { showDialog } from './dialog.js';
import { el } from './dom.js';
import { readPreference, savePreference } from './preferences.js';

const MAX_NAME_LENGTH = 200;

const changes = new EventTarget();
let caller = { name: null, roles: [] };
let chosenName = readPreference('name');

export async function loadCaller() {
  caller = await api.caller();
}

export const hasRole = role => caller.roles.includes(role);

export const callerName = () => caller.name ?? chosenName;

export const isNameChosen = () => caller.name === null;

export function onNameChanged(listener, signal) {
  changes.addEventListener('change', listener, { signal });
}

export async function askForName() {
  const input = el('input', {
    value: chosenName,
    required: true,
    pattern: '.*\\S.*',
    maxlength: MAX_NAME_LENGTH,
    autocomplete: 'name',
    autofocus: true,
  });
  await showDialog({
    title: 'Who is reviewing?',
    content: [
      el('p', 'Your name goes on each outcome that you give, and shows others which case you have open.'),
      el('label.field', 'Your name', input),
    ],
    action: 'Start reviewing',
    perform() {
      chosenName = input.value.trim();
      savePreference('name', chosenName);
      changes.dispatchEvent(new Event('change'));
    },
  });
}
