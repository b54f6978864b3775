// Predicates that select the commands of a feature, for databases that say which features a printer lacks.
import type { Command } from '../spec/command.js';
import { isSelector } from '../spec/fields.js';
import type { CommandPredicate } from './derive-profile.js';

/** The `m` of a `GS k` declaration. */
function barcodeNumber({ mnemonic, fields }: Command): number | undefined {
  return mnemonic === 'GS k' ? fields.find(isSelector)?.allowed?.[0]?.[0] : undefined;
}

/** The forms of `GS k` whose `m` and symbology pass a test. */
export const barcodes =
  (test: (m: number, symbology: string) => boolean): CommandPredicate =>
  (command) => {
    const m = barcodeNumber(command);
    return m !== undefined && test(m, command.name.replace(/^.*: /, ''));
  };

/**
 * The `m` of the portable printer's QR code. HP's barcode with the same `m` is removed along with it, or it
 * would match those bytes instead.
 */
const QR_BARCODE = 97;

/** Every vendor's commands for one 2D symbology. */
export const symbols =
  (symbology: 'QR' | 'PDF417'): CommandPredicate =>
  (command) =>
    command.name.includes(symbology) || (symbology === 'QR' && barcodeNumber(command) === QR_BARCODE);
