// The cases of one list, in the server's order, as they were when it was last asked.

import { api } from '../common/api.js';

const PAGE_SIZE = 50;
const MAX_PAGE_SIZE = 500;

// A search gives short pages. After this many, the reader decides whether it goes further back.
const REQUESTS_PER_PAGE = 3;

export class CaseFeed {
  cases = [];
  text = '';
  hasMore = false;

  /** The ids of the open cases that came while the list was shown, and have not been looked at. */
  arrivals = new Set();

  #model;
  #pages = 1;
  #isLoaded = false;

  // Rises with each refresh and each local change. An answer that was asked for under an earlier revision is dropped.
  #revision = 0;

  /** @param {'open' | 'closed' | 'all'} state */
  constructor(model, state) {
    this.#model = model;
    this.state = state;
  }

  change({ state = this.state, text = this.text }) {
    this.state = state;
    this.text = text;
    this.cases = [];
    this.arrivals.clear();
    this.#pages = 1;
    this.#isLoaded = false;
    return this.refresh();
  }

  extend() {
    this.#pages++;
    return this.refresh();
  }

  get isLoaded() {
    return this.#isLoaded;
  }

  async refresh() {
    const revision = ++this.#revision;
    const { cases, next } = await this.#read();
    if (revision !== this.#revision) {
      return;
    }

    if (this.#isLoaded && this.state === 'open') {
      this.#noteArrivals(cases);
    }

    this.cases = cases;
    this.hasMore = next !== null;
    this.#isLoaded = true;
  }

  find(id) {
    return this.cases.find(listed => listed.id === id);
  }

  indexOf(id) {
    return this.cases.findIndex(listed => listed.id === id);
  }

  /** Takes in what the server has just said of one case. It keeps its place until it is removed. */
  update(changed) {
    this.#outdatePendingRefresh();
    this.cases = this.cases.map(listed => (listed.id === changed.id ? changed : listed));
  }

  insert(added, index) {
    this.remove(added.id);
    this.cases = this.cases.toSpliced(index, 0, added);
  }

  remove(id) {
    this.#outdatePendingRefresh();
    this.cases = this.cases.filter(listed => listed.id !== id);
  }

  /** The first answer is always kept, since the list has nothing else to show. */
  #outdatePendingRefresh() {
    if (this.#isLoaded) {
      this.#revision++;
    }
  }

  async #read() {
    const wanted = this.#pages * PAGE_SIZE;
    const found = new Map();
    let next = null;
    let requests = 0;
    do {
      const limit = Math.min(wanted - found.size, MAX_PAGE_SIZE);
      const page = await api.cases(this.#model, { state: this.state, q: this.text, after: next, limit });
      page.cases.forEach(listed => found.set(listed.id, listed));
      next = page.next;
      requests++;
    } while (next !== null && found.size < wanted && requests < this.#pages * REQUESTS_PER_PAGE);
    return { cases: [...found.values()], next };
  }

  /** Those after the last known case of a longer list have only moved up into view. */
  #noteArrivals(cases) {
    const known = new Set(this.cases.map(listed => listed.id));
    const end = this.hasMore ? cases.findLastIndex(listed => known.has(listed.id)) + 1 : cases.length;
    const isArrival = (listed, index) => this.arrivals.has(listed.id) || (index < end && !known.has(listed.id));
    this.arrivals = new Set(cases.filter(isArrival).map(listed => listed.id));
  }
}
