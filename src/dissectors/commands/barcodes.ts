import { latin1, quote } from '../../common/format.js';
import { type Declaration, digit, family, orDigits } from '../spec/declare.js';
import { ranges } from '../spec/ranges.js';
import {
  type BarcodeData,
  CODABAR,
  CODE128,
  CODE39,
  CODE93,
  EAN_13,
  EAN_8,
  ITF,
  UPC_A,
  UPC_E,
  validatorOf,
} from './barcode-data.js';

const command = family('barcode');

const HRI_PLACES = ['none', 'above', 'below', 'both'] as const;

export const hriPosition = command('GS H', 'Barcode text position')
  .u8('n', 'position', { names: orDigits('not printed', 'above', 'below', 'above and below') })
  .sets(({ n }) => ({ hri: HRI_PLACES[digit(n)] ?? 'none' }));

export const hriFont = command('GS f', 'Barcode text font')
  .u8('n', 'font', { names: orDigits('font A', 'font B') })
  .sets(({ n }) => ({ hriFont: digit(n) }));

export const height = command('GS h', 'Barcode height')
  .u8('n', 'height', { allowed: '1-255', unit: 'dots' })
  .sets(({ n }) => ({ barcodeHeight: n }));

export const moduleWidth = command('GS w', 'Barcode module width')
  .u8('n', 'width', { allowed: '2-6', unit: 'dots' })
  .sets(({ n }) => ({ barcodeModule: n }));

/** `GS k` as far as the byte that selects the symbology. */
export const selecting = (m: number, symbology: string) =>
  command('GS k', `Barcode: ${symbology}`)
    .is({ lineStart: true, spillsFrom: 3 })
    .mode('m', 'symbology', { names: { [m]: symbology } });

export const quoted = (_: unknown, data: Uint8Array): string => quote(latin1(data.subarray(0, 61)), 60);

const printing = <N extends string>(
  declaration: Declaration<N>,
  { symbology, syntax = 'plain' }: BarcodeData,
) => declaration.summary(quoted).does((_, data) => ({ type: 'barcode', symbology, data, syntax }));

const contentOf = (rules: BarcodeData) =>
  ({ content: 'text', validate: validatorOf(rules), examples: rules.examples }) as const;

/** The form that ends in NUL. A retail code ends at its full length without waiting for one. */
export function terminated(m: number, rules: BarcodeData) {
  const longest = ranges(rules.lengths).at(-1)?.[1] ?? 0;
  const end = m <= 3 ? { max: longest } : {};
  return printing(selecting(m, rules.symbology).terminated('data', { ...contentOf(rules), ...end }), rules);
}

/** The form with a count before the data. */
export const counted = (m: number, rules: BarcodeData, countSize = 1, name: string = rules.symbology) =>
  printing(
    selecting(m, name)
      .number('n', 'length', countSize, { role: 'count', allowed: rules.lengths, unit: 'bytes' })
      .data('data', ({ n }) => n, contentOf(rules)),
    rules,
  );

/** `GS k` 0 to 6 and 65 to 73, which every vendor has, with the data rules that some of them vary. */
export function standardSet({ upcE = UPC_E, code39 = CODE39, codabar = CODABAR, code128 = CODE128 } = {}) {
  const inBothForms = [UPC_A, upcE, EAN_13, EAN_8, code39, ITF, codabar];
  return [
    ...inBothForms.map((rules, m) => terminated(m, rules)),
    ...[...inBothForms, CODE93, code128].map((rules, index) => counted(65 + index, rules)),
  ];
}
