import { wordsOf } from './cases';

type Rules = readonly (readonly [ending: RegExp, replacement: string])[];

const UNCOUNTABLE = /^(?:news|series|species|staff|\w*(?:data|info)|\w*(?:stat|analyt|logist)ics|dns|sms|tls|https)$/;

// The first rule that matches is applied. A word that none matches stays as it is, which is never wrong by much.
const TO_SINGULAR: Rules = [
  [/^people$/, 'person'],
  [/children$/, 'child'],
  [/(ind)ices$/, '$1ex'],
  [/(analy|diagno)ses$/, '$1sis'],
  [/(movie|cookie|cache|^tie|niche)s$/, '$1'],
  [/(..)ies$/, '$1y'],
  [/(ss|sh|ch|x|zz|status|alias|^bus|virus|campus|bonus|hero)es$/, '$1'],
  [/(menu|sku|cpu|uri|api|wiki|emoji)s$/, '$1'],
  [/(?:ss|us|is|alias|canvas|^.?s)$/, '$&'],
  [/s$/, ''],
];

const TO_PLURAL: Rules = [
  [/^person$/, 'people'],
  [/child$/, 'children'],
  [/sis$/, 'ses'],
  [/([^aeiou])y$/, '$1ies'],
  [/(?:s|sh|ch|x|z)$/, '$&es'],
  [/[a-z]$/, '$&s'],
];

/** `order_items` is `order_item`. */
export function singular(name: string): string {
  return inflect(name, TO_SINGULAR);
}

export function plural(name: string): string {
  return inflect(singular(name), TO_PLURAL);
}

function inflect(name: string, rules: Rules): string {
  const words = wordsOf(name);
  const last = words.pop() ?? '';
  const rule = UNCOUNTABLE.test(last) ? undefined : rules.find(([ending]) => ending.test(last));
  return [...words, rule ? last.replace(...rule) : last].join('_');
}
