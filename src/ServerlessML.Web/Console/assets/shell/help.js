// The list of keyboard shortcuts.

import { showDialog } from '../common/dialog.js';
import { el } from '../common/dom.js';
import { areShortcutsOn, turnShortcuts } from '../common/shortcuts.js';

const GROUPS = {
  'Give an outcome': [
    [['Y', 'N'], 'Of two classes: the positive one, or the other'],
    [['1', '…', '9'], 'Of many classes: the one with that number'],
    [['O'], 'Type a class or a number; Enter gives it'],
    [['C'], 'Write a note to go with the outcome'],
    [['U'], 'Undo your last outcome'],
  ],
  'In the inbox': [
    [['J', 'K'], 'The next case, or the one before'],
    [['V'], 'Show the model’s view of the case'],
    [['/'], 'Search by id or text'],
    [['Esc'], 'Leave a text box'],
  ],
  'Go to': [
    [['G', 'then', 'I'], 'Inbox'],
    [['G', 'then', 'M'], 'Model'],
    [['G', 'then', 'R'], 'Runs'],
    [['G', 'then', 'T'], 'Try a message'],
  ],
};

const CONNECTIVES = ['…', 'then'];

export function showHelp() {
  const toggle = el('input', {
    type: 'checkbox',
    checked: areShortcutsOn(),
    onchange: () => turnShortcuts(toggle.checked),
  });
  const groups = Object.entries(GROUPS).flatMap(([title, shortcuts]) => [
    el('h3', title),
    el('dl.shortcuts', shortcuts.flatMap(([keys, effect]) => [el('dt', keys.map(keyCap)), el('dd', effect)])),
  ]);
  showDialog({ title: 'Keyboard shortcuts', content: [groups, el('label.check', toggle, 'Use these shortcuts')] });
}

function keyCap(key) {
  return el(CONNECTIVES.includes(key) ? 'span' : 'kbd', key);
}
