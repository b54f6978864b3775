// The check digit of the retail barcodes.
import type { LinearSymbology } from '../spec/actions.js';

/** The GS1 check digit that follows these digits. */
export function checkDigitOf(digits: string): number {
  let sum = 0;
  for (let at = digits.length - 1, weight = 3; at >= 0; at--, weight = 4 - weight)
    sum += (digits.charCodeAt(at) - 0x30) * weight;
  return (10 - (sum % 10)) % 10;
}

/** The 11 digits of UPC-A that a number system digit and six of UPC-E stand for. */
export function expandUpcE(digits: string): string {
  const last = Number(digits[6]);
  if (last <= 2) return `${digits.slice(0, 3)}${last}0000${digits.slice(3, 6)}`;
  if (last <= 4) return digits.slice(0, last + 1).padEnd(last + 6, '0') + digits.slice(last + 1, 6);
  return `${digits.slice(0, 6)}0000${last}`;
}

/** Whether 11 digits of UPC-A have the zeros that UPC-E leaves out. */
export const fitsUpcE = (digits: string): boolean =>
  /^\d(\d\d[0-2]0{4}\d{3}|\d{3}0{5}\d\d|\d{4}0{5}\d|\d{5}0{4}[5-9])/.test(digits);

const FULL_LENGTHS: Partial<Record<LinearSymbology, number>> = {
  'UPC-A': 12,
  'UPC-E': 12,
  'EAN-13': 13,
  'EAN-8': 8,
};

/** What the last digit should be, or nothing where the data leaves the check digit to the printer. */
export function expectedCheckDigit(symbology: LinearSymbology, digits: string): number | undefined {
  if (symbology === 'UPC-E' && digits.length === 8) return checkDigitOf(expandUpcE(digits));
  return digits.length === FULL_LENGTHS[symbology] ? checkDigitOf(digits.slice(0, -1)) : undefined;
}
