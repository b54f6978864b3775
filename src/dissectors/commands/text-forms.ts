// Parameters that are sent as text of a set form.
import { latin1, quote } from '../../common/format.js';
import type { Declaration } from '../spec/declare.js';
import type { DataFault } from '../spec/fields.js';

/** The form that some text must have, and that form in words. */
export type TextForm = readonly [pattern: RegExp, words: string];

export function faultOfText(data: Uint8Array, [pattern, words]: TextForm): DataFault | undefined {
  const text = latin1(data);
  // Where there is no text at all, the length is at fault.
  if (!text || pattern.test(text)) return undefined;
  return { rule: 'range', problem: `${quote(text)} is not ${words}`, hint: `Send ${words}.` };
}

/** The options of a field of text that has one form. */
export const textLike = (form: TextForm, ...examples: string[]) =>
  ({ content: 'text', validate: (data: Uint8Array) => faultOfText(data, form), examples }) as const;

/** Letters that guard a command against being sent by accident. */
export const withKeyword = <N extends string>(declaration: Declaration<N>, word: string) =>
  declaration.data('keyword', () => word.length, textLike([new RegExp(`^${word}$`), quote(word)], word));
