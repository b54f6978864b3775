import { hex } from '../../../common/format.js';
import type { Family } from '../../spec/command.js';
import { type Declaration, family } from '../../spec/declare.js';
import type { DataBlock, Values } from '../../spec/fields.js';
import type { RangeSpec } from '../../spec/ranges.js';

export const undecoded = <N extends string>(declaration: Declaration<N>) =>
  declaration.data('parameters', 'rest').summary((_, parameters) => hex(parameters, 16));

/** How many groups of `size` bytes follow the `before` bytes that the length field also counts. At least one. */
export const groupsOf =
  (size: number, before: number) =>
  ({ p }: { p: number }): number =>
    Math.max(1, Math.floor((p - before) / size));

const MAX_GROUPS_SHOWN = 4;

/** A summary that names each of the first few groups. */
export const ofEachGroup =
  (words: (values: Partial<Values>) => string) =>
  (_: unknown, __: unknown, groups: readonly DataBlock[]): string => {
    const shown = groups.slice(0, MAX_GROUPS_SHOWN).map(({ values }) => words(values));
    return (
      shown.join(', ') + (groups.length > shown.length ? ` and ${groups.length - shown.length} more` : '')
    );
  };

/**
 * Declares one family. Models add functions freely, so a number that is not named here is
 * no fault: it falls to the family's own entry, which shows the bytes.
 */
export function functionsOf(mnemonic: string, title: string, kind: Family) {
  const open = (fn: RangeSpec, name: string) =>
    family(kind)(mnemonic, `${title}: ${name}`).length().fn('fn', fn);
  /** Numbers below 10 are also accepted as ASCII digits. */
  const either = (fn: number, name: string) => open([fn, fn + 48], name);
  return { open, either, other: undecoded(family(kind)(mnemonic, title).length()) };
}
