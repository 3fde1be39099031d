// The latest positives that the model passed. Only a reviewer may read what they say.

import { preview } from '../cases/message.js';
import { link } from '../common/address.js';
import { api } from '../common/api.js';
import { hasRole } from '../common/caller.js';
import { el } from '../common/dom.js';
import { age, percent } from '../common/format.js';
import { Region } from '../common/region.js';

const MAX_SHOWN = 6;

export class Misses {
  #model;
  #previews = new Map();
  #region = new Region(el('section.card'), misses => this.#view(misses));

  constructor(model) {
    this.#model = model;
    this.element = this.#region.element;
  }

  /** @param misses Null where the model can have none. */
  async show(misses) {
    const shown = misses && await Promise.all(misses.slice(0, MAX_SHOWN).map(miss => this.#withPreview(miss)));
    this.#previews = new Map(shown?.map(miss => [miss.id, miss.preview]));
    this.#region.show(shown);
  }

  async #withPreview(miss) {
    if (this.#previews.has(miss.id) || !hasRole('reviewer')) {
      return { ...miss, preview: this.#previews.get(miss.id) };
    }

    // A case that was erased a moment ago is still worth its line.
    const found = await api.case(this.#model.model, miss.id).catch(() => null);
    return { ...miss, preview: found && preview(this.#model, found) };
  }

  #view(misses) {
    return misses && [
      el('h2', 'Latest misses'),
      misses.length > 0
        ? el('ul.entries', misses.map(miss => this.#missView(miss)))
        : el('p.faint', 'None is known. Misses come to light through the audit, so keep answering the inbox.'),
    ];
  }

  #missView(miss) {
    const href = link('inbox', this.#model.model, { list: 'closed', id: miss.id });
    const text = el('bdi', miss.preview ?? miss.id);
    const source = miss.audit ? 'found by the audit' : 'reported';
    return el('li',
      el('p.excerpt', hasRole('reviewer') ? el('a', { href, 'data-key': miss.id }, text) : text),
      el('p.faint', `Probability ${percent(miss.probability)} · ${source} · `, age(miss.scored)));
  }
}
