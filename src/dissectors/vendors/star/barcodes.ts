// ESC b, which gives a barcode's kind, text, width, height and data in one command.
import { latin1 } from '../../../common/format.js';
import { validatorOf } from '../../commands/barcode-data.js';
import { quoted } from '../../commands/barcodes.js';
import { family, type NumberOptions } from '../../spec/declare.js';
import { type Symbology, SYMBOLOGIES } from './barcode-data.js';
import { hexDigit, namesFrom } from './parameters.js';

const command = family('barcode');

const DATA = { terminator: 0x1e };

const TEXT_PLACES = namesFrom(1, ['no text', 'text below', 'no text, no feed', 'text below, no feed']);

const opening = (name: string) =>
  command('ESC b', name).is({
    outOfRange: 'The printer drops everything up to the RS, and prints no barcode.',
  });

function barcode(rules: Symbology, number: number, text: NumberOptions) {
  const { symbology, modes, content, examples } = rules;
  const widths = modes.map(([module, wide]) =>
    wide ? `bars of ${module} and ${wide} dots` : `module ${module}`,
  );
  return opening(`Barcode: ${symbology}`)
    .mode('n1', 'symbology', { names: namesFrom(number, [symbology]) })
    .u8('n2', 'text', text)
    .u8('n3', 'width', { names: namesFrom(1, widths) })
    .u8('n4', 'height', { allowed: '1-255', unit: 'dots' })
    .terminated('data', { ...DATA, validate: validatorOf(rules), examples })
    .summary(quoted)
    .does(({ n2, n3, n4 }, data) => {
      const [module, wideBar] = modes[hexDigit(n3) - 1] ?? [];
      const hri = [1, 3].includes(hexDigit(n2)) ? 'none' : 'below';
      const encoded = content?.(latin1(data)) ?? { data, syntax: 'plain' };
      return { type: 'barcode', symbology, ...encoded, module, wideBar, height: n4, hri };
    });
}

function barcodes(text: NumberOptions) {
  const names = SYMBOLOGIES.map(({ symbology }) => symbology);
  return [
    // A symbology that the printer lacks is read as far as the RS all the same.
    opening('Barcode')
      .u8('n1', 'symbology', { names: namesFrom(0, names) })
      .require('n1', 'the printer has that symbology', () => false)
      .u8('n2', 'text')
      .u8('n3', 'width')
      .u8('n4', 'height', { unit: 'dots' })
      .terminated('data', DATA),
    ...SYMBOLOGIES.map((rules, number) => barcode(rules, number, text)),
  ];
}

export const BARCODES = barcodes({ names: TEXT_PLACES });

export const PRNT_BARCODES = barcodes({
  allowed: '1-14,49-57,65-69',
  meaning: (n2) => TEXT_PLACES[n2] ?? 'text in another place or font',
});
