// Keeps a page current by asking again, and says so at the top of the page while that fails.

import { ApiError } from './api.js';

// A pause lasts at least this many times as long as the last refresh took, so that a slow server gets time to rest.
const PAUSE_FACTOR = 5;
const MAX_PAUSE_MS = 30_000;

const outage = document.getElementById('outage');
const failures = new Map();

/** Calls refresh every so many seconds while the page can be seen, until the signal is aborted. */
export async function poll(signal, seconds, refresh) {
  signal.addEventListener('abort', () => report(refresh, null));
  let elapsed = 0;
  while (!signal.aborted) {
    const backoff = Math.min(elapsed * PAUSE_FACTOR, MAX_PAUSE_MS);
    await pause(Math.max(seconds * 1000, backoff));
    if (!signal.aborted && !document.hidden) {
      const start = performance.now();
      const failure = await attempt(refresh);
      elapsed = failure ? 0 : performance.now() - start;
      report(refresh, signal.aborted ? null : failure);
    }
  }
}

async function attempt(refresh) {
  try {
    await refresh();
    return null;
  } catch (error) {
    if (!(error instanceof ApiError)) {
      reportError(error);
    }

    return error;
  }
}

/** Ends early when the reader comes back to this tab. */
function pause(milliseconds) {
  return new Promise(resolve => {
    const timeout = AbortSignal.timeout(Math.round(milliseconds));
    timeout.addEventListener('abort', resolve);
    document.addEventListener('visibilitychange', resolve, { signal: timeout });
  });
}

function report(refresh, failure) {
  if (failure) {
    failures.set(refresh, failure);
  } else {
    failures.delete(refresh);
  }

  const [first] = failures.values();
  const text = first ? `This page is out of date, and keeps trying. ${first.message}` : '';
  if (outage.textContent !== text) {
    outage.textContent = text;
  }
}
