// Describes steps, and the changes between them, in text that is safe to print.
import { hex, plural, quote } from '../../common/format.js';
import { headlineOf, whyIgnored } from '../../decoder/describe/item.js';
import { bytesOf, type Item, textSettingsOf } from '../../decoder/items.js';
import { encodingOf } from '../../dissectors/text/decode.js';
import { differenceInDots } from './dots.js';
import type { Picture } from './picture.js';
import type { DiffStep } from './steps.js';

const TEXT_SHOWN = 72;
const BYTES_SHOWN = 12;

export const arrow = (a: string, b: string): string => (a === b ? a : `${a} -> ${b}`);

function sizeOf({ width, height, scale: { scaleX, scaleY } }: Picture): string {
  return `${width} x ${height} dots${scaleX * scaleY > 1 ? ` scaled ${scaleX} x ${scaleY}` : ''}`;
}

function ignoredSuffix({ item }: DiffStep): string {
  const why = whyIgnored(item);
  return why ? ` (ignored: ${why})` : '';
}

function partsOf(step: DiffStep): { name: string; value: string } {
  if (step.kind === 'text') return { name: '', value: quote(step.text, TEXT_SHOWN) };
  if (step.kind === 'padding') return { name: 'padding', value: plural(step.count, 'byte') };
  if (step.kind === 'picture')
    return { name: step.picture.isOnlyStored ? 'stored image' : 'image', value: sizeOf(step.picture) };
  const { name, summary } = headlineOf(step.item);
  return { name: name.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase()), value: summary };
}

const joinNameAndValue = (name: string, value: string) =>
  name && value ? `${name}${name.includes(':') ? ',' : ':'} ${value}` : name || value;

export const mnemonicOf = (step: DiffStep): string =>
  step.kind === 'text' ? 'text' : headlineOf(step.item).mnemonic;

export function describeStep(step: DiffStep): string {
  const { name, value } = partsOf(step);
  const isStriped = step.kind === 'picture' && step.picture.stripes.length > 1;
  return (
    joinNameAndValue(name, isStriped ? `${value}, by ${step.picture.method}` : value) + ignoredSuffix(step)
  );
}

/** Steps in one category have the same purpose, so replacing one by another is shown as a change. */
export function categoryOf(step: DiffStep): string {
  if (step.item.kind !== 'command' || step.kind !== 'item') return `${step.kind} ${step.item.kind}`;
  const { actionType, command } = step.item.parsed;
  return actionType ?? command.name;
}

function firstDifference<T>(a: ArrayLike<T>, b: ArrayLike<T>): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return at;
}

function changeInBytes(a: Uint8Array, b: Uint8Array): string {
  if (Math.max(a.length, b.length) <= BYTES_SHOWN) return arrow(hex(a), hex(b));
  const at = firstDifference(a, b);
  const [before, after] = [a, b].map((bytes) => hex(bytes.subarray(at), 4) || 'the end');
  return `from byte ${at}, ${before} -> ${after}`;
}

function changeInItems(a: Item, b: Item): string {
  const [first, second] = [a, b].map((item) =>
    item.kind === 'command' ? item.parsed.frame.data : bytesOf(item),
  );
  if (first && second && Buffer.compare(first, second) !== 0)
    return `the data differs ${changeInBytes(first, second).replace(/^(?!from)/, 'as ')}`;
  return a.length === b.length || Math.max(a.length, b.length) <= BYTES_SHOWN
    ? `written differently, ${changeInBytes(bytesOf(a), bytesOf(b))}`
    : `written differently, ${a.length} -> ${plural(b.length, 'byte')}`;
}

function changeInPicture(a: Picture, b: Picture): string {
  const dots = differenceInDots(a, b);
  const method = a.method === b.method ? '' : `; sent by ${arrow(a.method, b.method)}`;
  const size = arrow(sizeOf(a), sizeOf(b));
  if (dots) return `${dots}; ${size}${method}`;
  const at = a.items.findIndex((item, index) => {
    const other = b.items[index];
    return !other || Buffer.compare(bytesOf(item), bytesOf(other)) !== 0;
  });
  const [first, second] = [a.items[at], b.items[at]];
  const isExplained = method !== '' || sizeOf(a) !== sizeOf(b) || !first || !second;
  const rest = isExplained
    ? method
    : `; written differently, ${changeInBytes(bytesOf(first), bytesOf(second))}`;
  return `the same picture; ${size}${rest}`;
}

function changeInText(a: DiffStep & { kind: 'text' }, b: DiffStep & { kind: 'text' }): string {
  const at = firstDifference(a.text, b.text);
  const from = at < TEXT_SHOWN - 8 || a.text === b.text ? 0 : at - 16;
  const shown = (step: typeof a) =>
    quote((from ? '…' : '') + step.text.slice(from), TEXT_SHOWN) + ignoredSuffix(step);
  if (shown(a) === shown(b)) return `${shown(a)}: ${changeInBytes(a.bytes, b.bytes)}`;
  const [before, after] = [a, b].map(({ item }) =>
    item.kind === 'text' ? encodingOf(textSettingsOf(item)) : '',
  );
  const why = before !== after && a.bytes.equals(b.bytes) ? ` (the same bytes, read as ${after})` : '';
  // Long texts go one above the other, so that their columns can be compared.
  return shown(a).length > 24 ? `   ${shown(a)}\n-> ${shown(b)}${why}` : arrow(shown(a), shown(b)) + why;
}

/** Returns one or two lines, such as "code page: CP858 -> CP437". */
export function describeChange(a: DiffStep, b: DiffStep): string {
  if (a.kind === 'text' && b.kind === 'text') return changeInText(a, b);
  const before = partsOf(a);
  const after = partsOf(b);
  if (a.kind === 'picture' && b.kind === 'picture') {
    const [inA, inB] = [ignoredSuffix(a), ignoredSuffix(b)];
    const ignored = inA === inB ? inA : inA.replace(':', ' in A:') + inB.replace(':', ' in B:');
    return `${arrow(before.name, after.name)}: ${changeInPicture(a.picture, b.picture)}${ignored}`;
  }
  if (describeStep(a) === describeStep(b)) return `${describeStep(a)}; ${changeInItems(a.item, b.item)}`;
  if (before.name !== after.name || !before.value || !after.value)
    return arrow(describeStep(a), describeStep(b));
  return joinNameAndValue(
    before.name,
    arrow(before.value + ignoredSuffix(a), after.value + ignoredSuffix(b)),
  );
}
