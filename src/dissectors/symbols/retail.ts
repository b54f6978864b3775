// The sizes and numbers of the EAN and UPC barcodes.
import { isDigit } from '../../common/bytes.js';
import { endOfRun, textOf } from './bytes.js';
import { checkDigitOf, expandUpcE } from './check-digit.js';
import { isNumber } from './composite.js';
import { badByte, badContent, type Measurement, sized } from './results.js';

/** `digits` does not count the check digit. */
const SHAPES = {
  'UPC-A': { digits: 11, modules: 95 },
  'UPC-E': { digits: 6, modules: 51 },
  'EAN-13': { digits: 12, modules: 95 },
  'EAN-8': { digits: 7, modules: 67 },
};

/** The number system and six digits of UPC-E that stand for 11 digits of UPC-A, if there are any. */
function shortened(digits: string): string | undefined {
  if (digits.charAt(3) <= '2' && digits.startsWith('0000', 4))
    return digits.slice(0, 3) + digits.slice(8, 11) + digits.charAt(3);
  if (digits.startsWith('00000', 4)) return `${digits.slice(0, 4)}${digits.slice(9, 11)}3`;
  if (digits.startsWith('00000', 5)) return `${digits.slice(0, 5)}${digits.charAt(10)}4`;
  if (digits.charAt(10) >= '5' && digits.startsWith('0000', 6)) return digits.slice(0, 6) + digits.charAt(10);
  return undefined;
}

const UPC_E_LENGTHS = [6, 7, 8, 11, 12];

function measureUpcE(sent: string, module: number, height: number): Measurement {
  if (!UPC_E_LENGTHS.includes(sent.length))
    return badContent(`it takes 6 to 8, 11 or 12 digits, not ${sent.length}`);
  const digits = sent.length === 6 ? `0${sent}` : sent;
  if (digits.charAt(0) > '1') return badContent('the number must begin with 0 or 1');
  const isLong = digits.length > 8;
  const body = isLong ? shortened(digits) : digits.slice(0, 7);
  if (!body) return badContent(`${digits} does not have the run of zeros that UPC-E leaves out`);
  const check = digits[isLong ? 11 : 7] ?? checkDigitOf(isLong ? digits : expandUpcE(body));
  return sized(SHAPES['UPC-E'].modules * module, height, module, `${body}${check}`);
}

/** A printer adds a missing check digit, and prints a wrong one as it was sent. */
export function measureRetail(
  symbology: keyof typeof SHAPES,
  data: Uint8Array,
  module: number,
  height: number,
): Measurement {
  const { digits, modules } = SHAPES[symbology];
  const count = endOfRun(data, isDigit);
  if (count < data.length && !isNumber(data, digits)) return badByte(data[count]);
  const sent = textOf(data, 0, count);
  if (symbology === 'UPC-E') return measureUpcE(sent, module, height);
  if (count !== digits && count !== digits + 1)
    return badContent(`it takes ${digits} or ${digits + 1} digits, not ${count}`);
  return sized(modules * module, height, module, count === digits ? `${sent}${checkDigitOf(sent)}` : sent);
}
