// The size of a MaxiCode symbol, and how much it holds (ISO/IEC 16023).
import { isDigit } from '../../common/bytes.js';
import { byteSet, CAPITALS, endOfRun, SMALL_LETTERS, textOf } from './bytes.js';
import { cheapestEncoding, type Offer } from './code-sets.js';
import { badContent, type Measurement, sized, tooMuchData } from './results.js';

/** The grid of hexagons. `pitch` is a hexagon's width in inches, and the other distances are in such widths. */
export const MAXICODE = {
  columns: 30,
  rows: 33,
  pitch: 0.88 / 25.4,
  rowPitch: Math.sqrt(3) / 2,
  centreToCorner: 1 / Math.sqrt(3),
};

const IN_EVERY_SET = ' \x1c\x1d\x1e';
const inA = byteSet(IN_EVERY_SET, '\r', CAPITALS, [0x22, 0x3a]);
const inB = byteSet(IN_EVERY_SET, SMALL_LETTERS, '!,./', [0x3a, 0x40], [0x5b, 0x60], [0x7b, 0x7f]);
const inC = byteSet(IN_EVERY_SET, 'ª¬±²³µ¹º¼½¾', [0x80, 0x89], [0xc0, 0xdf]);
const inD = byteSet(IN_EVERY_SET, '¡¨«¯°´·¸»¿', [0x8a, 0x94], [0xe0, 0xff]);
const inE = byteSet(IN_EVERY_SET, '©\xad®¶', [0, 0x1f], [0x95, 0xa0], [0xa2, 0xa7]);

/** Every set can shift to C, D and E, and can pack nine digits into six codewords. */
const codeSet = (has: typeof inA, shifts?: (data: Uint8Array, at: number, offer: Offer) => void) =>
  function encode(data: Uint8Array, at: number, offer: Offer): void {
    const byte = data[at];
    if (has(byte)) offer(1, 1);
    else if (inC(byte) || inD(byte) || inE(byte)) offer(1, 2);
    if (isDigit(byte) && endOfRun(data.subarray(at, at + 9), isDigit) === 9) offer(9, 6);
    shifts?.(data, at, offer);
  };

const latches = { a: 1, b: 1, c: 2, d: 2, e: 2 };

const fewestCodewords = cheapestEncoding({
  a: {
    latches,
    encode: codeSet(inA, (data, at, offer) => {
      if (inB(data[at])) offer(1, 2);
    }),
  },
  b: {
    latches,
    encode: codeSet(inB, (data, at, offer) => {
      for (let count = 1; count <= 3 && inA(data[at + count - 1]); count++) offer(count, count + 1);
    }),
  },
  c: { latches, encode: codeSet(inC) },
  d: { latches, encode: codeSet(inD) },
  e: { latches, encode: codeSet(inE) },
});

export interface CarrierMessage {
  /** The optional opening of an ISO/IEC 15434 transport message. */
  readonly header: string;
  readonly postcode: string;
  readonly country: string;
  readonly service: string;
  /** Where the rest of the message starts. */
  readonly end: number;
}

const LONGEST_ADDRESS = 32;
const POSTCODES: Partial<Record<number, RegExp>> = { 2: /^\d{1,9}$/, 3: /^[ "-:A-Z]{1,9}$/ };
// eslint-disable-next-line no-control-regex -- RS and GS separate the fields.
const ADDRESS = /^(\[\)>\x1e01\x1d\d\d)?([^\x1d]*)\x1d(\d{1,3})\x1d(\d{1,3})\x1d/;

/** Reads the address that opens the data in modes 2 and 3. */
export function carrierMessage(data: Uint8Array, mode: number): CarrierMessage | undefined {
  const opening = textOf(data.subarray(0, LONGEST_ADDRESS));
  const [whole, header = '', postcode = '', country = '', service = ''] = ADDRESS.exec(opening) ?? [];
  if (!whole || !POSTCODES[mode]?.test(postcode)) return undefined;
  return { header, postcode, country, service, end: whole.length };
}

export function measureMaxiCode(data: Uint8Array, mode: number, dpi: number): Measurement {
  let message = data;
  if (mode < 4) {
    const address = carrierMessage(data, mode);
    if (!address) {
      const postcode = mode === 2 ? 'a postcode of digits' : 'a postcode';
      return badContent(
        `mode ${mode} must open with ${postcode}, a country and a service class, each ended by GS`,
      );
    }
    message = Uint8Array.from([...data.subarray(0, address.header.length), ...data.subarray(address.end)]);
  }
  const room = mode < 4 ? 84 : mode === 5 ? 77 : 93;
  if (fewestCodewords(message) > room)
    return tooMuchData(`mode ${mode} holds ${room} characters${mode < 4 ? ' after the address' : ''}`);
  const { columns, rows, rowPitch, centreToCorner } = MAXICODE;
  const pitch = MAXICODE.pitch * dpi;
  const height = ((rows - 1) * rowPitch + 2 * centreToCorner) * pitch;
  return sized(Math.round(columns * pitch), Math.round(height), Math.round(pitch));
}
