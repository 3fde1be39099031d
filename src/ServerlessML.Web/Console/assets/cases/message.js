// A message's data as a person reads it: its texts first, and then its other fields, with the reasons marked.

import { el } from '../common/dom.js';
import { markReasons } from './marks.js';

// A value this long reads as a text, even in a field that the model does not know.
const MIN_TEXT_LENGTH = 80;
const MAX_PREVIEW_LENGTH = 200;

/** @param message A case, or anything else with its data and reasons. */
export function messageView(model, message) {
  const fields = fieldsOf(model, message);
  if (fields.length === 0) {
    return message.body ? el('pre.raw', message.body) : el('p.faint', 'The message has no data.');
  }

  const others = fields.filter(field => !field.isText);
  return [
    fields.filter(field => field.isText).map(textView),
    others.length > 0 && el('dl.fields', others.map(fieldView)),
  ];
}

/** A line that tells one case from another in a list. */
export function preview(model, message) {
  const fields = fieldsOf(model, message).filter(field => field.value);
  const texts = fields.filter(field => field.isText);
  const inputs = fields.filter(field => field.isInput);
  const shown = [texts, inputs, fields].find(group => group.length > 0);
  const line = shown?.map(previewOf).join(' · ') ?? message.body ?? 'No data';
  return line.slice(0, MAX_PREVIEW_LENGTH);
}

function previewOf(field) {
  const speaksForItself = field.isText || /\p{L}/u.test(field.value);
  return speaksForItself ? field.value : `${field.name} ${field.value}`;
}

/** The fields of a message, with nested ones under the dotted names that a model knows them by. */
function flatten(data, prefix = '') {
  return Object.entries(data).flatMap(([name, value]) => {
    const isNested = typeof value === 'object' && value !== null && !Array.isArray(value);
    return isNested && Object.keys(value).length > 0 ? flatten(value, `${prefix}${name}.`) : [[prefix + name, value]];
  });
}

function fieldsOf(model, message) {
  const entries = flatten(message.data ?? {});
  const reasons = (message.reasons ?? []).filter(reason => reason.rule !== 'threshold');

  // A field that was sent under an alias is known only by its value.
  const underAliases = reasons.filter(reason => !entries.some(([name]) => isSameName(name, reason.feature)));
  return entries.map(([name, raw]) => {
    const value = typeof raw === 'object' && raw !== null ? JSON.stringify(raw) : String(raw ?? '');
    const input = model.fields.find(field => isSameName(field.name, name));
    const isText = input?.kind === 'text' || value.length >= MIN_TEXT_LENGTH;
    const own = reasons.filter(reason => isSameName(name, reason.feature));
    const aliased = input ? [] : underAliases.filter(reason => isText || reason.value === value);
    return { name, value, isText, isInput: Boolean(input), reasons: [...own, ...aliased] };
  });
}

function textView(field) {
  return el('div.text',
    el('p.caption', field.name),
    el('p.words', { dir: 'auto' }, field.value ? markReasons(field.value, field.reasons) : blank()));
}

function fieldView(field) {
  const value = field.value || blank();
  const shown = field.reasons.length > 0 ? el('mark', value) : value;
  return el('div', el('dt', field.name), el('dd', el('bdi', shown)));
}

function blank() {
  return el('span.faint', 'empty');
}

/** As the server compares the names of columns: by their letters and digits alone, in any case. */
function isSameName(left, right) {
  const plain = name => name.normalize('NFKC').replace(/[^\p{L}\p{M}\p{N}]/gu, '').toUpperCase() || name.trim();
  return plain(left) === plain(right);
}
