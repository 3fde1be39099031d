// Where an outcome is given. The choices look alike and keep their order, and none is filled in from the prediction.

import { labelText } from '../cases/result.js';
import { button, el } from '../common/dom.js';
import { addShortcuts } from '../common/shortcuts.js';
import { isHeldByAnother } from './claim.js';

const CLASS_KEYS = [...'123456789'];
const NUMBER_KEYS = [...'0123456789-.'];
const MAX_NOTE_LENGTH = 1000;

export class OutcomeBar {
  #model;
  #give;
  #current = null;
  #question = el('p.question', { id: 'question' });
  #note = textBox({ placeholder: 'Add a note (optional)', 'aria-label': 'Note', maxlength: MAX_NOTE_LENGTH });
  #typed = null;
  #buttons;

  /** @param give Takes the label and the note. */
  constructor(model, signal, give) {
    this.#model = model;
    this.#give = give;
    const choices = choicesOf(model);
    const needsTyping = model.task === 'regression' || choices.length < model.classes.length;
    this.#buttons = choices.map(choice => this.#choiceButton(choice));
    this.element = el('div.outcome', { role: 'group', 'aria-labelledby': 'question' },
      el('div.sheet', this.#question, el('div.choices', this.#buttons), needsTyping && this.#typedForm(), this.#note));
    this.#note.addEventListener('keydown', event => event.key === 'Enter' && this.#note.blur());

    const shortcuts = { c: () => this.#note.focus(), o: () => this.#typed?.focus() };
    for (const { key, name } of choices) {
      shortcuts[key] = () => this.#answer(name);
    }

    for (const key of model.task === 'regression' ? NUMBER_KEYS : []) {
      shortcuts[key] = () => this.#startNumber(key);
    }

    addShortcuts(shortcuts, signal);
  }

  show(current) {
    if (current?.id !== this.#current?.id || current?.outcomes.length !== this.#current?.outcomes.length) {
      this.element.querySelectorAll('input').forEach(input => { input.value = ''; });
    }

    this.#current = current;
    this.element.hidden = current === null;
    this.#question.textContent = questionFor(this.#model, current);

    // A button that is truly disabled would drop the focus.
    for (const choice of this.element.querySelectorAll('button')) {
      choice.ariaDisabled = this.#mayAnswer() ? null : 'true';
    }
  }

  #mayAnswer() {
    return this.#current !== null && !isHeldByAnother(this.#current);
  }

  #answer(label) {
    if (this.#mayAnswer()) {
      this.#give(label, this.#note.value.trim() || undefined);
    }
  }

  #choiceButton({ key, name }) {
    const content = [el('span', labelText(this.#model, name)), el('kbd', { 'aria-hidden': 'true' }, key.toUpperCase())];

    // The second click of a double click, or an Enter that is held down, would fall on the next case.
    const onkeydown = event => event.repeat && event.key === 'Enter' && event.preventDefault();
    return button(content, event => event.detail <= 1 && this.#answer(name), { 'aria-keyshortcuts': key, onkeydown });
  }

  #typedForm() {
    const { task, classes } = this.#model;
    const isNumber = task === 'regression';
    this.#typed = textBox({
      required: true,
      list: !isNumber && 'classes',
      placeholder: isNumber ? 'Type the number' : `Or type any of the ${classes.length} classes`,
      'aria-labelledby': 'question',
      oninput: () => this.#typed.setCustomValidity(''),
    });
    const onsubmit = event => {
      event.preventDefault();
      this.#submitTyped();
    };
    return el('form.typed', { onsubmit },
      this.#typed,
      el('datalist', { id: 'classes' }, classes.map(({ name }) => el('option', { value: name }))),
      el('button', 'Save', el('kbd', { 'aria-hidden': 'true' }, 'Enter')));
  }

  #submitTyped() {
    const text = this.#typed.value.trim();
    const isNumber = this.#model.task === 'regression';
    const label = isNumber ? readNumber(text) : findClass(this.#model.classes, text);
    if (label === undefined) {
      this.#typed.setCustomValidity(isNumber ? 'Type a number, such as 1250.5.' : 'Type enough to tell one class.');
      this.#typed.reportValidity();
    } else {
      this.#answer(label);
    }
  }

  #startNumber(key) {
    this.#typed.value = key;
    this.#typed.setCustomValidity('');
    this.#typed.focus();
  }
}

function choicesOf({ task, classes }) {
  if (task === 'binary') {
    const nameOf = positive => classes.find(candidate => candidate.positive === positive).name;
    return [{ key: 'y', name: nameOf(true) }, { key: 'n', name: nameOf(false) }];
  }

  return classes.slice(0, CLASS_KEYS.length).map(({ name }, index) => ({ key: CLASS_KEYS[index], name }));
}

function questionFor(model, current) {
  if (current?.state === 'closed') {
    return 'Correct the outcome';
  }

  return model.task === 'regression' ? `What is the true value of “${model.target}”?` : 'What is true of this case?';
}

function textBox(attributes) {
  const onkeydown = event => event.key === 'Escape' && event.target.blur();
  return el('input', { autocomplete: 'off', onkeydown, ...attributes });
}

function readNumber(text) {
  return text !== '' && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** The class of that name, or else the only one that starts so. */
function findClass(classes, text) {
  const names = classes.map(({ name }) => name);
  const wanted = text.toLowerCase();
  const starting = names.filter(name => name.toLowerCase().startsWith(wanted));
  return names.find(name => name === text)
    ?? starting.find(name => name.length === wanted.length || starting.length === 1);
}
