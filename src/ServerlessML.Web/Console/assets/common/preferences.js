// What this browser remembers. Where it forbids storage, a preference lasts until the page is closed.

const PREFIX = 'serverlessml.';

export function readPreference(name) {
  try {
    return localStorage.getItem(PREFIX + name);
  } catch {
    return null;
  }
}

export function savePreference(name, value) {
  try {
    localStorage.setItem(PREFIX + name, value);
  } catch {
    // The caller keeps the value too.
  }
}
