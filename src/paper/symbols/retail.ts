// The bars of EAN and UPC. They are made here because bwip-js refuses the wrong check digit that a printer prints.

/** Each digit's four widths in number set A. Set B has them backwards, and set C starts with a bar. */
const WIDTHS = ['3211', '2221', '2122', '1411', '1132', '1231', '1114', '1312', '1213', '3112'];
/** Which of six digits are in set B, from bit 5 down: by EAN-13's first digit, and by UPC-E's check digit. */
const EAN_SETS = [0x00, 0x0b, 0x0d, 0x0e, 0x13, 0x19, 0x1c, 0x15, 0x16, 0x1a];
const UPC_E_SETS = [0x38, 0x34, 0x32, 0x31, 0x2c, 0x26, 0x23, 0x2a, 0x29, 0x25];

const widthsOf = (digits: string, sets = 0): number[] =>
  Array.from(digits).flatMap((digit, at) => {
    const widths = Array.from(WIDTHS[Number(digit)] ?? '', Number);
    return (sets << at) & 0x20 ? widths.reverse() : widths;
  });

const guard = (length: number) => Array<number>(length).fill(1);

/** The widths of the bars and spaces for the 8 digits of UPC-E, counting its number system and check digit. */
export function upcEBars(digits: string): number[] {
  const sets = (UPC_E_SETS[Number(digits[7])] ?? 0) ^ (digits.startsWith('1') ? 0x3f : 0);
  return [...guard(3), ...widthsOf(digits.slice(1, 7), sets), ...guard(6)];
}

/** The widths of the bars and spaces for all the digits of EAN-13, EAN-8 or UPC-A. */
export function eanBars(digits: string): number[] {
  const half = digits.length >> 1;
  const left = widthsOf(digits.slice(-2 * half, -half), digits.length % 2 ? EAN_SETS[Number(digits[0])] : 0);
  return [...guard(3), ...left, ...guard(5), ...widthsOf(digits.slice(-half)), ...guard(3)];
}
