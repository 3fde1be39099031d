// The part of the address after '#': /PAGE/MODEL?QUERY. A browser never sends it, so a case's id reaches no log.

export function readAddress() {
  const [, path, search] = /^#?([^?]*)\??(.*)$/s.exec(location.hash);
  const [, page, model] = path.split('/');
  return { path, page, model: model || undefined, query: Object.fromEntries(new URLSearchParams(search)) };
}

/** A model's name needs no escaping, since it has only letters, digits and a few signs. */
export function link(page, model, query = {}) {
  return `#/${page}${model ? `/${model}` : ''}${queryString(query)}`;
}

/** Leaves out the values that are absent or empty. */
export function queryString(query) {
  const search = new URLSearchParams(Object.entries(query).filter(([, value]) => value)).toString();
  return search && `?${search}`;
}
