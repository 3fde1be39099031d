// A modal dialog. The browser keeps the focus in it, closes it on Esc, and then gives the focus back.

import { button, el } from './dom.js';

/**
 * @param action The words on the button that confirms. Without them the dialog only informs.
 * @param perform What confirming does. If it fails, the dialog stays open and shows why.
 * @returns {Promise<boolean>} Whether it was confirmed and done.
 */
export function showDialog({ title, content, action, perform }) {
  const failure = el('p.failure', { role: 'alert' });
  const dismiss = button(action ? 'Cancel' : 'Close', () => dialog.close(), { autofocus: !action });
  const form = el('form', { onsubmit: confirm },
    el('h2', { id: 'dialog-title' }, title),
    content,
    failure,
    el('div.actions', dismiss, action && el('button.primary', action)));
  const dialog = el('dialog', { 'aria-labelledby': 'dialog-title' }, form);
  let isBusy = false;
  let isDone = false;

  async function confirm(event) {
    event.preventDefault();
    if (isBusy) {
      return;
    }

    isBusy = true;
    try {
      await perform?.();
      isDone = true;
      dialog.close();
    } catch (error) {
      failure.textContent = error.message;
    } finally {
      isBusy = false;
    }
  }

  document.body.append(dialog);
  dialog.showModal();
  return new Promise(resolve => dialog.addEventListener('close', () => {
    dialog.remove();
    resolve(isDone);
  }));
}
