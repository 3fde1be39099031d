// A part of a page that is drawn again when its data changes, without the reader losing their place in it.

import { setChildren } from './dom.js';

export class Region {
  #render;
  #shown;

  /** @param render Turns data into children. Those with a data-key keep their focus, scrolling and open state. */
  constructor(element, render) {
    this.element = element;
    this.#render = render;
  }

  show(...data) {
    const json = JSON.stringify(data);
    if (json === this.#shown) {
      return;
    }

    this.#shown = json;
    const places = new Map(this.#keyed().map(child => [child.dataset.key, placeOf(child)]));
    setChildren(this.element, this.#render(...data));
    for (const child of this.#keyed().filter(keyed => places.has(keyed.dataset.key))) {
      restore(child, places.get(child.dataset.key));
    }
  }

  #keyed() {
    return [...this.element.querySelectorAll('[data-key]')];
  }
}

function placeOf(element) {
  const { open, scrollLeft, scrollTop } = element;
  return { open, scrollLeft, scrollTop, hasFocus: focusTarget(element) === document.activeElement };
}

function restore(element, place) {
  if (element instanceof HTMLDetailsElement) {
    element.open = place.open;
  }

  element.scrollTo(place.scrollLeft, place.scrollTop);
  if (place.hasFocus) {
    focusTarget(element).focus({ preventScroll: true });
  }
}

function focusTarget(element) {
  return element instanceof HTMLDetailsElement ? element.querySelector('summary') : element;
}
