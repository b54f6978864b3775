// What Star's printers accept as a barcode's data, and what they make of it.
import { bytesOfLatin1, latin1 } from '../../../common/format.js';
import * as usual from '../../commands/barcode-data.js';
import type { Action } from '../../spec/actions.js';
import type { DataFault } from '../../spec/fields.js';

export interface Symbology extends usual.BarcodeData {
  /** The narrow bar in dots, and the wide one where there is one, for each mode from 1. */
  readonly modes: readonly (readonly [module: number, wideBar?: number])[];
  /** What is encoded, where that is not the data as it was sent. */
  readonly content?: (text: string) => Pick<Action<'barcode'>, 'data' | 'syntax'>;
}

const plain = (text: string) => ({ data: bytesOfLatin1(text), syntax: 'plain' }) as const;

/** `%0` is a percent sign, `%5` is DEL, and `%@` to `%_` are the control codes. */
const unescaped = (text: string): string =>
  text.replace(/%([05@-_])/g, (_, code: string) =>
    code === '0' ? '%' : String.fromCharCode(code === '5' ? 0x7f : code.charCodeAt(0) - 0x40),
  );

const STRAY_PERCENT = /%(?![0-8@-_])/g;

function code128Fault(data: Uint8Array): DataFault | undefined {
  const text = latin1(data);
  if (/^\{[AB]./.test(text))
    return {
      rule: 'barcode-data',
      at: 0,
      problem: 'the data opens with a code set as ESC/POS writes it',
      hint: 'Leave the first two characters out. This printer chooses the code set itself.',
      outcome: 'The printer encodes those two characters, so the barcode scans with them in front.',
      mended: data.subarray(2),
    };
  const at = text.search(STRAY_PERCENT);
  if (at < 0) return undefined;
  return {
    rule: 'barcode-data',
    at,
    problem: '"%" opens no escape here',
    hint: 'Send "%0" for a percent sign.',
    outcome: 'The manual does not say what the printer makes of it.',
    mended: bytesOfLatin1(text.replace(STRAY_PERCENT, '%0')),
  };
}

const SET_OF_ESCAPE: Readonly<Record<string, string>> = { '%6': 'A', '%7': 'B', '%8': 'C' };

/** Data with start codes or functions, in the syntax of braces. The printer changes set where it must. */
function withCodeSets(text: string): string {
  let set = '';
  const inSet = (next: string, piece = '') => (next === set ? piece : `{${(set = next)}${piece}`);
  const opening = /^%[6-8]/.test(text) ? '' : inSet(/^(%1)?\d{4}/.test(text) ? 'C' : 'B');
  const rest = text.replace(/%.|\d\d|[^]/g, (piece) => {
    const chosen = SET_OF_ESCAPE[piece];
    if (chosen) return inSet(chosen);
    if (piece === '%1') return '{1';
    if (set === 'C' && /^\d\d/.test(piece)) return String.fromCharCode(Number(piece));
    const characters = /^%[2-4]/.test(piece) ? `{${piece.charAt(1)}` : unescaped(piece).replace('{', '{{');
    const code = characters.length === 1 || piece === '{' ? characters.charCodeAt(0) : 0x20;
    return inSet(code < 0x20 || (set === 'A' && code < 0x60) ? 'A' : 'B', characters);
  });
  return opening + rest;
}

const modules = (...widths: number[]) => widths.map((module) => [module] as const);
/** From pairs such as `2:6`. */
const ratios = (pairs: string) =>
  pairs.split(' ').map((pair) => [parseInt(pair), Number(pair.slice(2))] as const);

const MODULES = modules(2, 3, 4);
const RATIOS = ratios('2:6 3:9 4:12 2:5 3:8 4:10 2:4 3:6 4:8');
const GS1_MODULES = modules(1, 2, 3, 4, 5, 6);

/** The printer works out the check digit, and passes over one that is sent. */
const retail = (rules: usual.BarcodeData, digits: number): Symbology => ({
  ...rules,
  modes: MODULES,
  content: (text) => plain(text.slice(0, digits)),
});

const gs1 = (rules: usual.BarcodeData): Symbology => ({
  ...rules,
  modes: GS1_MODULES,
  content: (text) => plain(unescaped(text.replaceAll('%1', '{1'))),
});

/** In the order of their numbers. The GS1 kinds are newer than the Line Mode manual. */
export const SYMBOLOGIES: readonly Symbology[] = [
  retail(usual.UPC_E, 11),
  retail(usual.UPC_A, 11),
  retail(usual.EAN_8, 7),
  retail(usual.EAN_13, 12),
  { ...usual.BARE_CODE39, modes: RATIOS },
  {
    ...usual.ITF,
    fault: undefined,
    modes: ratios('2:5 4:10 6:15 2:4 4:8 6:12 2:6 3:9 4:12'),
    content: (text) => plain(text.length % 2 ? `0${text}` : text),
  },
  {
    ...usual.CODE93,
    symbology: 'CODE128',
    examples: ['No. 42', '50%0', '%8123456'],
    fault: code128Fault,
    modes: MODULES,
    content: (text) =>
      /%[1-46-8]/.test(text)
        ? { data: bytesOfLatin1(withCodeSets(text)), syntax: 'braces' }
        : plain(unescaped(text)),
  },
  { ...usual.CODE93, modes: MODULES, content: (text) => plain(unescaped(text)) },
  { ...usual.ANY_CASE_CODABAR, modes: RATIOS },
  gs1(usual.automatic('GS1-128')),
  gs1(usual.dataBar('DataBar')),
  gs1(usual.dataBar('DataBar Truncated')),
  gs1(usual.dataBar('DataBar Limited')),
  gs1(usual.automatic('DataBar Expanded')),
];
