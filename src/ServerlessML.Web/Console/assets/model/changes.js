// What an operator can change about what is live. Each change says what it will do, and waits to be confirmed.

import { api } from '../common/api.js';
import { showDialog } from '../common/dialog.js';
import { el } from '../common/dom.js';
import { quantity } from '../common/format.js';
import { toast, toastFailure } from '../common/toast.js';
import { decisionTitle } from './decisions.js';

/** Every method takes the history that the operator was looking at. */
export class Changes {
  #model;
  #refresh;

  constructor(model, refresh) {
    this.#model = model;
    this.#refresh = refresh;
  }

  promote(history, { version, gate }) {
    return this.#confirm(history, () => api.promote(this.#model, version), {
      title: `Make version ${version} live?`,
      content: [
        el('p', 'It starts to answer messages within seconds. A rollback undoes this.'),
        !gate.promote && el('p.notice.caution', el('strong', 'It was held back. '), gate.reason),
      ],
      action: `Promote version ${version}`,
    });
  }

  rollBack(history, version) {
    return this.#confirm(history, () => api.rollBack(this.#model), {
      title: 'Roll back the latest change?',
      content: el('p',
        'This undoes the latest promotion or move of the threshold that still stands. ',
        `Within seconds, version ${version} answers messages, with the threshold that it had before.`),
      action: 'Roll back',
    });
  }

  setThreshold(history, current) {
    const input = el('input', { type: 'number', min: 0, max: 1, step: 'any', required: true, autofocus: true });
    return this.#confirm(history, () => api.setThreshold(this.#model, input.valueAsNumber), {
      title: 'Set the threshold by hand?',
      content: [
        el('p', `A message is flagged when its probability reaches the threshold, which is now ${quantity(current)}. `,
          'A lower one catches more and makes more work. Under a recall target, later outcomes may move it again.'),
        el('label.field', 'New threshold, from 0 to 1', input),
      ],
      action: 'Set threshold',
    });
  }

  async #confirm(seen, change, dialog) {
    const perform = async () => {
      // The loop decides too, and a rollback must not undo a decision that the operator has never seen.
      const { history } = await api.model(this.#model);
      if (history.length !== seen.length) {
        throw new Error(`Nothing was changed, because there is a newer decision: ${decisionTitle(history.at(-1))}. `
          + 'Cancel, and look at it first.');
      }

      const after = (await change()).history;
      toast(after.length > seen.length ? `${decisionTitle(after.at(-1))}.` : 'That was already so.');
    };
    await showDialog({ ...dialog, perform });
    await this.#refresh().catch(error => toastFailure(error.message));
  }
}
