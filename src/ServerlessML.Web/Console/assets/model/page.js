// The model: whether it keeps its promise, how that has gone, and what has been decided about it.

import { api } from '../common/api.js';
import { el } from '../common/dom.js';
import { poll } from '../common/poll.js';
import { Region } from '../common/region.js';
import { Changes } from './changes.js';
import { columnsView } from './columns.js';
import { decisionsView } from './decisions.js';
import { alertsView, healthView } from './health.js';
import { Misses } from './misses.js';
import { trendsView } from './trends.js';
import { versionsView } from './versions.js';

const REFRESH_SECONDS = 3;

/** @param {import('../main.js').PageContext} context */
export async function modelPage({ model, signal }) {
  const name = model.model;
  const changes = new Changes(name, refresh);
  const misses = new Misses(model);
  const health = new Region(el('section.health'), healthView);
  const alerts = new Region(el('section.alerts'), alertsView);
  const trends = new Region(el('section.trends'), trendsView);
  const columns = new Region(el('section.card'), columnsView);
  const decisions = new Region(el('section.card'), (...data) => decisionsView(changes, ...data));
  const versions = new Region(el('section.card'), details => versionsView(changes, details));
  let description = model;
  let decisionCount;
  let latestRefresh = 0;

  async function refresh() {
    const thisRefresh = ++latestRefresh;
    const details = await api.model(name);
    const isLive = details.live !== null;
    const [status, history, described] = await Promise.all([
      isLive ? api.health(name) : null,
      isLive ? api.healthHistory(name) : null,
      decisionCount === details.history.length ? description : api.description(name),
    ]);
    if (thisRefresh !== latestRefresh) {
      return;
    }

    description = described;
    decisionCount = details.history.length;
    health.show(description, status);
    alerts.show(status?.alerts ?? []);
    trends.show(description.task, history);
    columns.show(status?.columns ?? []);
    decisions.show(details.history, description, status?.threshold ?? null);
    versions.show(details);
    await misses.show(description.task === 'binary' && status?.messages > 0 ? status.misses : null);
  }

  await refresh();
  poll(signal, REFRESH_SECONDS, refresh);
  return el('div.page',
    health.element,
    alerts.element,
    trends.element,
    el('div.pair', decisions.element, misses.element),
    columns.element,
    versions.element);
}
