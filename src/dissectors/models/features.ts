// The commands behind the features that a database can say a printer lacks.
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

/** The portable's QR code. HP's barcode of this number must go with it, or would be read in its place. */
const QR_BARCODE = 97;

/** Every vendor's commands for one 2D symbology. */
export const symbols =
  (symbology: 'QR' | 'PDF417'): CommandPredicate =>
  (command) =>
    command.name.includes(symbology) || (symbology === 'QR' && barcodeNumber(command) === QR_BARCODE);
