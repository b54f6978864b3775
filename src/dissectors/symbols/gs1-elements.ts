// Splits the data of a DataBar Expanded symbol into GS1 element strings.
import { textOf } from './bytes.js';
import { linearPart } from './composite.js';

/** Stands for FNC1 within a string, as it does in what a scanner sends. */
export const SEPARATOR = '\x1d';

export interface Gs1Element {
  /** The application identifier. It has two digits, or four for a weight, measure or price. */
  readonly identifier: string;
  readonly value: string;
}

/** The whole length of each element that needs no FNC1 after it, by its first two digits. */
const FIXED_LENGTHS: Partial<Record<number, number>> = {
  ...{ 0: 20, 1: 16, 2: 16, 3: 16, 4: 18, 11: 8, 12: 8, 13: 8, 14: 8, 15: 8, 16: 8, 17: 8, 18: 8, 19: 8 },
  ...{ 20: 4, 31: 10, 32: 10, 33: 10, 34: 10, 35: 10, 36: 10, 41: 16 },
};

const fixedLengthOf = (element: string) => FIXED_LENGTHS[Number(element.slice(0, 2))];

/** The human-readable line. It keeps the brackets and leaves out FNC1. */
export const elementText = (data: Uint8Array): string =>
  textOf(linearPart(data)).replace(/\{1|\{(?=[()])/g, '');

/**
 * The elements, or nothing where one has no identifier. Brackets are only for the text unless a brace comes
 * before them, and `{1` is FNC1.
 */
export function elementsOf(data: Uint8Array): Gs1Element[] | undefined {
  const encoded = textOf(linearPart(data)).replace(/\{[1()]|[()]/g, (token) =>
    token === '{1' ? SEPARATOR : token.slice(1),
  );
  const elements: Gs1Element[] = [];
  for (let rest of encoded.split(SEPARATOR)) {
    while (rest) {
      const element = rest.slice(0, fixedLengthOf(rest));
      const [identifier] = /^(?:3[1-69]\d\d|\d\d)/.exec(element) ?? [];
      if (!identifier) return undefined;
      elements.push({ identifier, value: element.slice(identifier.length) });
      rest = rest.slice(element.length);
    }
  }
  return elements;
}

/** The characters to encode, with FNC1 after each element of variable length but the last. */
export const joinedElements = (elements: readonly Gs1Element[]): string =>
  elements
    .map(({ identifier, value }, at) => {
      const needsSeparator = at < elements.length - 1 && !fixedLengthOf(identifier);
      return identifier + value + (needsSeparator ? SEPARATOR : '');
    })
    .join('');
