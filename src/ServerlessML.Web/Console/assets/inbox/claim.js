// The reviewer's hold on the case that they have open, which tells others to leave it.

import { api } from '../common/api.js';
import { callerName } from '../common/caller.js';

// The server lets a hold lapse after five minutes. It is renewed only for someone who is still there.
const RENEW_MS = 60_000;

export const isHeldByAnother = shown => shown.heldBy !== null && shown.heldBy !== callerName();

export const isFree = shown => shown.state === 'open' && !isHeldByAnother(shown);

export class Claim {
  #model;
  #signal;
  #held = null;
  #heldAt = 0;
  #activeAt = Date.now();

  constructor(model, signal) {
    this.#model = model;
    this.#signal = signal;
    signal.addEventListener('abort', () => this.release());
    window.addEventListener('pagehide', () => this.release(), { signal });
    for (const activity of ['keydown', 'pointermove', 'pointerdown', 'wheel']) {
      window.addEventListener(activity, () => { this.#activeAt = Date.now(); }, { signal, passive: true });
    }
  }

  /** Whether the reviewer is at work on this case without a recent hold on it. */
  isDue(shown) {
    const isRecent = shown.heldBy === callerName() && Date.now() - this.#heldAt < RENEW_MS;
    return isFree(shown) && !isRecent && Date.now() - this.#activeAt < RENEW_MS;
  }

  /** @returns The case as it now is, which says whether someone else came first. */
  async take(wanted) {
    const request = { id: wanted.id, by: callerName() };
    if (this.#held?.id !== request.id || this.#held.by !== request.by) {
      await this.release();
    }

    if (!request.by || this.#signal.aborted) {
      return wanted;
    }

    try {
      this.#held = request;
      this.#heldAt = Date.now();
      return await api.claim(this.#model, request);
    } catch (error) {
      this.#held = null;
      if (error.body?.case) {
        return error.body.case;
      }

      throw error;
    }
  }

  async release() {
    const held = this.#held;
    this.#held = null;
    if (held) {
      // A hold that cannot be ended lapses by itself.
      await api.release(this.#model, held).catch(() => {});
    }
  }

  /** An outcome ends the hold on its case. */
  endedBy(closed) {
    if (this.#held?.id === closed.id) {
      this.#held = null;
    }
  }
}
