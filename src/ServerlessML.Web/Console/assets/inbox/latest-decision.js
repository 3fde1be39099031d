// A line under the list that shows reviewers what their outcomes have led to.

import { link } from '../common/address.js';
import { api } from '../common/api.js';
import { el } from '../common/dom.js';
import { age } from '../common/format.js';
import { poll } from '../common/poll.js';
import { Region } from '../common/region.js';
import { decisionTitle } from '../model/decisions.js';

const REFRESH_SECONDS = 5;

export function latestDecision(model, signal) {
  const region = new Region(el('p.latest'), decision => decision && [
    el('a', { href: link('model', model), 'data-key': 'latest' }, decisionTitle(decision)),
    age(decision.at),
  ]);
  const refresh = async () => region.show((await api.model(model)).history.at(-1));

  // The inbox works without this line, and a failure that lasts is reported by the next refresh.
  refresh().catch(() => {});
  poll(signal, REFRESH_SECONDS, refresh);
  return region.element;
}
