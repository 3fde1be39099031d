// The bar at the top: the model, the pages, the reviewer's name and the help.

import { link, readAddress } from '../common/address.js';
import { askForName, callerName, hasRole, isNameChosen, onNameChanged } from '../common/caller.js';
import { el } from '../common/dom.js';
import { addShortcuts } from '../common/shortcuts.js';
import { showHelp } from './help.js';

const modelChoice = document.getElementById('models');
const navigation = document.getElementById('pages');
const reviewer = document.getElementById('reviewer');

export function startHeader(pages) {
  navigation.append(...pages.map(page => el('a', { href: link(page.name), 'data-page': page.name }, page.title)));
  startModelChoice();
  reviewer.addEventListener('click', askForName);
  document.getElementById('help').addEventListener('click', showHelp);
  onNameChanged(showName);
  showName();

  const goTo = page => () => location.assign(link(page.name, readAddress().model));
  addShortcuts({ '?': showHelp, ...Object.fromEntries(pages.map(page => [`g ${page.key}`, goTo(page)])) });
}

export function showHeader(page, model, models) {
  modelChoice.hidden = models.length === 0;
  modelChoice.replaceChildren(...models.map(name => el('option', { value: name }, name)));
  modelChoice.value = model;
  for (const tab of navigation.children) {
    tab.href = link(tab.dataset.page, model);
    tab.ariaCurrent = tab.dataset.page === page.name ? 'page' : null;
  }
}

function startModelChoice() {
  let isByPointer = false;
  modelChoice.addEventListener('pointerdown', () => { isByPointer = true; });
  modelChoice.addEventListener('keydown', () => { isByPointer = false; });
  modelChoice.addEventListener('change', () => {
    location.assign(link(readAddress().page, modelChoice.value));

    // Shortcuts rest while the list has the focus. Only someone who is stepping through it by key needs it to stay.
    if (isByPointer) {
      modelChoice.blur();
    }
  });
}

function showName() {
  reviewer.hidden = !callerName() && !hasRole('reviewer');
  reviewer.disabled = !isNameChosen();
  reviewer.textContent = callerName() ?? 'Your name';
}
