// Reads zlib data (RFC 1950 and 1951), for the folders that may use no Node API.

const END_OF_BLOCK = 256;
const LONGEST_CODE = 15;
/** No byte of deflate data stands for more bytes than this. */
const GREATEST_RATIO = 1032;
const ORDER_OF_LENGTHS = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** A Huffman code: the symbols that have a code of each length, in rising order. */
type Code = readonly (readonly number[])[];

function codeOf(lengths: readonly number[]): Code {
  const code = Array.from({ length: LONGEST_CODE + 1 }, (): number[] => []);
  lengths.forEach((length, symbol) => code[length]?.push(symbol));
  return code;
}

const repeated = (value: number, count: number) => new Array<number>(count).fill(value);

class BitReader {
  /** In bits. */
  position = 0;

  constructor(private readonly data: Uint8Array) {}

  get isPastEnd(): boolean {
    return this.position > this.data.length * 8;
  }

  bits(count: number): number {
    let value = 0;
    for (let bit = 0; bit < count; bit++, this.position++)
      value |= (((this.data[this.position >> 3] ?? 0) >> (this.position & 7)) & 1) << bit;
    return value;
  }

  /** Bits that are no code end the data. */
  symbol(code: Code): number {
    for (let length = 1, index = 0; length <= LONGEST_CODE; length++) {
      const symbols = code[length] ?? [];
      index = index * 2 + this.bits(1);
      if (index < symbols.length) return symbols[index] ?? 0;
      index -= symbols.length;
    }
    this.position = this.data.length * 8 + 1;
    return END_OF_BLOCK;
  }

  /** Lengths and distances come in groups of `group` symbols, each group with one more extra bit than the last. */
  amount(symbol: number, group: number): number {
    const extra = Math.floor(symbol / group) - 1;
    return extra < 1 ? symbol : ((group + (symbol % group)) << extra) + this.bits(extra);
  }
}

const fixedCodes = (): [Code, Code] => [
  codeOf([...repeated(8, 144), ...repeated(9, 112), ...repeated(7, 24), ...repeated(8, 8)]),
  codeOf(repeated(5, 30)),
];

function dynamicCodes(reader: BitReader): [Code, Code] {
  const [literals, distances, stated] = [reader.bits(5) + 257, reader.bits(5) + 1, reader.bits(4) + 4];
  const ofLengths = repeated(0, ORDER_OF_LENGTHS.length);
  for (const symbol of ORDER_OF_LENGTHS.slice(0, stated)) ofLengths[symbol] = reader.bits(3);
  const code = codeOf(ofLengths);
  const lengths: number[] = [];
  while (lengths.length < literals + distances) {
    const symbol = reader.symbol(code);
    if (symbol < 16) lengths.push(symbol);
    else if (symbol === 16) lengths.push(...repeated(lengths.at(-1) ?? 0, 3 + reader.bits(2)));
    else lengths.push(...repeated(0, symbol === 17 ? 3 + reader.bits(3) : 11 + reader.bits(7)));
  }
  return [codeOf(lengths.slice(0, literals)), codeOf(lengths.slice(literals))];
}

/** Each of these two writes one block at `end`, and returns where the output then ends. */
function copyBlock(reader: BitReader, output: Uint8Array, end: number): number {
  reader.bits(-reader.position & 7);
  const [length] = [reader.bits(16), reader.bits(16)];
  for (const last = Math.min(end + length, output.length); end < last;) {
    output[end] = reader.bits(8);
    if (reader.isPastEnd) break;
    end++;
  }
  return end;
}

function decodeBlock(
  reader: BitReader,
  [literals, distances]: [Code, Code],
  output: Uint8Array,
  end: number,
) {
  while (end < output.length) {
    const symbol = reader.symbol(literals);
    if (symbol === END_OF_BLOCK || reader.isPastEnd) break;
    if (symbol < END_OF_BLOCK) output[end++] = symbol;
    else {
      const length = symbol === 285 ? 258 : 3 + reader.amount(symbol - 257, 4);
      const distance = 1 + reader.amount(Math.min(reader.symbol(distances), 29), 2);
      for (const last = Math.min(end + length, output.length); end < last; end++)
        output[end] = output[end - distance] ?? 0;
    }
  }
  return end;
}

export const isZlib = ([method = 0, flags = 0]: Uint8Array): boolean =>
  (method & 0x8f) === 8 && (method * 256 + flags) % 31 === 0;

/** At most `size` bytes. Data that is damaged or cut short gives as many as can be read. */
export function inflate(data: Uint8Array, size: number): Uint8Array {
  const reader = new BitReader(data.subarray(2));
  const output = new Uint8Array(Math.min(size, data.length * GREATEST_RATIO));
  let end = 0;
  for (let isLast = false; !isLast && !reader.isPastEnd && end < output.length;) {
    isLast = reader.bits(1) === 1;
    const type = reader.bits(2);
    if (type === 0) end = copyBlock(reader, output, end);
    else if (type === 3) break;
    else end = decodeBlock(reader, type === 1 ? fixedCodes() : dynamicCodes(reader), output, end);
  }
  return output.subarray(0, end);
}
