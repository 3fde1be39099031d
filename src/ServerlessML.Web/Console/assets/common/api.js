// The routes of openapi.json. Addresses are relative, because on Azure the console is not at the root.

import { queryString } from './address.js';

const TIMEOUT_MS = 30_000;

export class ApiError extends Error {
  /** @param {number} status 0 when no answer came. */
  constructor(status, body) {
    super(body.error);
    this.status = status;
    this.code = body.errorCode;
    this.body = body;
  }
}

const ofModel = (model, route = '') => `api/models/${encodeURIComponent(model)}${route}`;

export const api = {
  caller: () => get('api/me'),
  runs: () => get('api/runs'),
  progress: () => get('api/progress'),
  tryMessage: (model, data) => post('api/try', { model, data }),

  models: () => get('api/models'),
  model: model => get(ofModel(model)),
  description: model => get(ofModel(model, '/description')),
  health: model => get(ofModel(model, '/monitor')),
  healthHistory: model => get(ofModel(model, '/monitor/history')),
  reportAddress: (model, version) => ofModel(model, `/report/${version}`),
  promote: (model, version) => post(ofModel(model, '/promote'), { version }),
  rollBack: model => post(ofModel(model, '/rollback'), {}),
  setThreshold: (model, threshold) => post(ofModel(model, '/threshold'), { threshold }),

  cases: (model, query) => get(ofModel(model, `/cases${queryString(query)}`)),
  case: (model, id) => get(ofModel(model, `/case${queryString({ id })}`)),
  claim: (model, request) => post(ofModel(model, '/case/claim'), request),
  release: (model, request) => post(ofModel(model, '/case/release'), request, { keepalive: true }),
  giveOutcome: (model, request) => post(ofModel(model, '/case/outcome'), request),
  withdrawOutcome: (model, request) => post(ofModel(model, '/case/withdraw'), request),
};

function get(address) {
  return send(address, {});
}

function post(address, body, options) {
  const headers = { 'Content-Type': 'application/json' };
  return send(address, { method: 'POST', headers, body: JSON.stringify(body), ...options });
}

async function send(address, options) {
  let response;
  let body;
  try {
    response = await fetch(address, { ...options, signal: AbortSignal.timeout(TIMEOUT_MS) });
    body = JSON.parse(await response.text(), keepLongNumbers);
  } catch {
    throw new ApiError(response?.status ?? 0, {
      error: 'The server does not answer. Check that it is running and that you are online, or load the page again.',
    });
  }

  if (!response.ok) {
    throw new ApiError(response.status, body);
  }

  return body;
}

/** An account number of twenty digits would otherwise be shown rounded. */
function keepLongNumbers(key, value, context) {
  const isRounded = Number.isInteger(value) && !Number.isSafeInteger(value);
  return isRounded ? context?.source ?? value : value;
}
