// Which case the reviewer has open, and which comes next.

import { api } from '../common/api.js';
import { onNameChanged } from '../common/caller.js';
import { toastFailure } from '../common/toast.js';
import { Claim, isFree } from './claim.js';

export class Desk {
  current = null;

  #model;
  #feed;
  #claim;
  #changed;
  #queue = Promise.resolve();

  constructor(model, feed, signal, changed) {
    this.#model = model;
    this.#feed = feed;
    this.#claim = new Claim(model, signal);
    this.#changed = changed;
    onNameChanged(() => this.enqueue(() => this.#holdCurrent()), signal);
  }

  /** Requests that change a case go one at a time, so that a claim can never overtake its own release. */
  enqueue(work) {
    this.#queue = this.#queue.then(work).catch(error => toastFailure(error.message));
    return this.#queue;
  }

  /** Shows the case at once, and claims it meanwhile. Null closes the one that is open. */
  open(chosen) {
    this.#show(chosen);
    this.enqueue(() => (this.current?.id === chosen?.id ? this.#holdCurrent() : null));
  }

  async openById(id) {
    try {
      this.open(this.#feed.find(id) ?? await api.case(this.#model, id));
    } catch (error) {
      toastFailure(error.message);
    }
  }

  move(step) {
    const index = this.#feed.indexOf(this.current?.id);
    const neighbour = this.#feed.cases[index < 0 ? 0 : index + step];
    if (neighbour) {
      this.open(neighbour);
    }
  }

  /** Opens the first case that nobody else has, if none is open. */
  openNext() {
    return this.enqueue(async () => {
      if (this.current === null) {
        this.#show(this.#feed.state === 'open' ? await this.#takeNext(0) : this.#feed.cases[0] ?? null);
      }
    });
  }

  /** Moves on from a case that has just got its outcome. Call it from enqueued work. */
  async finish(closed) {
    this.#claim.endedBy(closed);
    if (this.#feed.state !== 'open' || this.current?.id !== closed.id) {
      this.update(closed);
      return;
    }

    const index = this.#feed.indexOf(closed.id);
    this.#feed.remove(closed.id);
    let next = null;
    try {
      next = await this.#takeNext(index);
    } finally {
      // The reviewer may have chosen another case in the meantime.
      if (this.current?.id === closed.id) {
        this.#show(next);
      }
    }
  }

  /** Goes back to a case whose outcome was undone. Call it from enqueued work. */
  async reopen(restored) {
    if (!this.#feed.find(restored.id) && this.#feed.state === restored.state) {
      this.#feed.insert(restored, Math.max(0, this.#feed.indexOf(this.current?.id)));
    }

    this.#feed.update(restored);
    this.#show(restored);
    await this.#holdCurrent();
  }

  update(changed) {
    this.#feed.update(changed);
    if (this.current?.id === changed.id) {
      this.current = changed;
    }

    this.#changed();
  }

  /** Reads the list again. The open case stays open, whatever has become of it. */
  async refresh() {
    const shown = this.current;
    await this.#feed.refresh();
    const latest = shown && (this.#feed.find(shown.id) ?? await this.#readAgain(shown));
    if (this.current === shown) {
      this.current = latest;
    }

    this.#changed();
    if (this.current && this.#claim.isDue(this.current)) {
      await this.enqueue(() => this.#holdCurrent());
    }
  }

  /** @returns Null for a case that has expired or been erased. */
  async #readAgain(shown) {
    try {
      return await api.case(this.#model, shown.id);
    } catch (error) {
      if (error.code !== 'unknownCase') {
        throw error;
      }

      toastFailure(error.message);
      return null;
    }
  }

  #show(chosen) {
    const left = this.current;
    if (left && left.id !== chosen?.id && left.state !== 'open' && this.#feed.state === 'open') {
      this.#feed.remove(left.id);
    }

    this.current = chosen;
    this.#feed.arrivals.delete(chosen?.id);
    this.#changed();
  }

  async #holdCurrent() {
    if (this.current && isFree(this.current)) {
      this.update(await this.#claim.take(this.current));
    } else {
      await this.#claim.release();
    }
  }

  /**
   * A case is claimed before it is shown, so that it never changes under a finger that is about to answer it. First
   * come more urgent cases that have arrived, then those below the reviewer's place, and last those they skipped.
   */
  async #takeNext(index) {
    if (!this.#feed.cases.some(isFree)) {
      await this.#feed.refresh();
    }

    const { cases, arrivals } = this.#feed;
    const above = cases.slice(0, Math.max(index, 0));
    const arrived = above.filter(listed => arrivals.has(listed.id));
    const candidates = new Set([...arrived, ...cases.slice(above.length), ...above]);
    for (const candidate of [...candidates].filter(isFree)) {
      const taken = await this.#claim.take(candidate);
      this.#feed.update(taken);
      if (isFree(taken)) {
        return taken;
      }
    }

    return null;
  }
}
