// Builds elements. A string always becomes a text node, so nothing that a user wrote can be taken for markup.

const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';

/**
 * For example el('a.button', { href }, 'Open'). The attributes are optional, and one that starts with 'on' is a
 * listener. Children may be nested in arrays, and those that are null, undefined or false are left out.
 */
export function el(selector, ...content) {
  const [tag, ...classes] = selector.split('.');
  return build(document.createElement(tag), classes, content);
}

export function svg(selector, ...content) {
  const [tag, ...classes] = selector.split('.');
  return build(document.createElementNS(SVG_NAMESPACE, tag), classes, content);
}

export function setChildren(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(isPresent));
}

export function button(text, onclick, attributes = {}) {
  return el('button', { type: 'button', onclick, ...attributes }, text);
}

/** @param {'good' | 'bad' | 'caution' | 'accent' | 'plain'} tone */
export function badge(text, tone = 'plain') {
  return el(`span.badge.${tone}`, text);
}

/** A table that scrolls sideways on a narrow screen. The first cell of a row is its header. */
export function table(label, headers, rows) {
  const row = ([first, ...others]) => el('tr', el('th', { scope: 'row' }, first), others.map(cell => el('td', cell)));
  return el('div.scroll', { role: 'group', 'aria-label': label, tabindex: 0, 'data-key': label },
    el('table',
      el('thead', el('tr', headers.map(header => el('th', { scope: 'col' }, header)))),
      el('tbody', rows.map(row))));
}

function build(element, classes, content) {
  const hasAttributes = content[0]?.constructor === Object;
  for (const [name, value] of Object.entries(hasAttributes ? content[0] : {})) {
    if (name.startsWith('on')) {
      element.addEventListener(name.slice('on'.length), value);
    } else if (isPresent(value)) {
      element.setAttribute(name, value === true ? '' : value);
    }
  }

  element.classList.add(...classes);
  setChildren(element, hasAttributes ? content.slice(1) : content);
  return element;
}

function isPresent(value) {
  return value !== null && value !== undefined && value !== false;
}
