// Gives the open case its outcome, and undoes outcomes, the latest first.

import { labelText } from '../cases/result.js';
import { api } from '../common/api.js';
import { askForName, callerName } from '../common/caller.js';
import { showDialog } from '../common/dialog.js';
import { el } from '../common/dom.js';
import { toast } from '../common/toast.js';

export class Outcomes {
  /** What was last done, in words. */
  receipt = '';

  #model;
  #desk;
  #changed;
  #given = [];
  #pending = 0;

  constructor(model, desk, changed) {
    this.#model = model;
    this.#desk = desk;
    this.#changed = changed;
  }

  get canUndo() {
    return this.#given.length > 0;
  }

  /** A key that is pressed before the next case shows would answer a case unread, so it is dropped. */
  async give(label, note) {
    const shown = this.#desk.current;
    if (!shown || this.#pending > 0 || !await this.#confirm(shown, label)) {
      return;
    }

    await this.#change(async () => {
      // Only an outcome that was on the screen, and confirmed, is overruled.
      const overrule = shown.state === 'closed' && shown.outcomes.at(-1).by !== callerName();
      const request = { id: shown.id, by: callerName(), label, note, overrule };
      const closed = await api.giveOutcome(this.#model.model, request);
      this.#given.push({ id: shown.id, labelBefore: shown.label });
      this.receipt = `Marked ${shown.id} as “${labelText(this.#model, closed.label)}”.`;
      await this.#desk.finish(closed);
    });
  }

  undo() {
    return this.#change(async () => {
      if (!this.canUndo) {
        toast('There is nothing to undo.');
        return;
      }

      const restored = await this.#takeBack(this.#given.pop());
      this.receipt = `Undid your outcome for ${restored.id}.`;
      await this.#desk.reopen(restored);
    });
  }

  async #takeBack(given) {
    const request = { id: given.id, by: callerName() };
    try {
      return given.labelBefore === null
        ? await api.withdrawOutcome(this.#model.model, request)
        : await api.giveOutcome(this.#model.model, { ...request, label: given.labelBefore });
    } catch (error) {
      // After an outage it can be tried again. A case that is gone, or is now someone else's, cannot.
      if (![404, 409].includes(error.status)) {
        this.#given.push(given);
      }

      throw error;
    }
  }

  #change(work) {
    this.#pending++;
    return this.#desk.enqueue(async () => {
      try {
        await work();
      } catch (error) {
        if (error.body?.case) {
          this.#desk.update(error.body.case);
        }

        throw new Error(`That was not saved. ${error.message}`, { cause: error });
      } finally {
        this.#pending--;
        this.#changed();
      }
    });
  }

  /** Asks for what is still needed: the reviewer's name, and consent to replace another's outcome. */
  async #confirm(shown, label) {
    if (!callerName()) {
      await askForName();
    }

    if (!callerName()) {
      return false;
    }

    const standing = shown.state === 'closed' ? shown.outcomes.at(-1) : null;
    if (!standing || standing.by === callerName()) {
      return true;
    }

    return showDialog({
      title: 'Replace this outcome?',
      content: el('p',
        el('bdi', standing.by ?? 'Someone else'),
        ` marked this case as “${labelText(this.#model, standing.label)}”. `,
        `Your “${labelText(this.#model, label)}” would count instead, and both stay in the record.`),
      action: 'Replace it',
    });
  }
}
