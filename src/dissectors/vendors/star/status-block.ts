// The automatic status block, and what a network interface puts after it.
import { hex, latin1, plural, quote } from '../../../common/format.js';
import { reports, says } from '../../replies/status.js';
import {
  type ParsedReply,
  type Reply,
  type ReplyPart,
  type StatusBit,
  statusReply,
} from '../../spec/reply.js';

/** A number of five bits, spread over a byte so that it cannot be taken for XON, XOFF or a header. */
const unpack = (byte = 0): number => ((byte >> 1) & 7) | ((byte >> 2) & 24);
const pack = (value: number): number => ((value & 7) << 1) | ((value & 24) << 2);

const HAS_TRAILER = 0x80;
const LONGEST_TRAILER = 512;
const [USUAL_LENGTH, USUAL_VERSION] = [9, 3];
const COUNTER_AT = 7;

const fault = (mask: number, name: string): StatusBit => says(mask, name, name, `no ${name}`);
const byteOf = (...bits: StatusBit[]) => ({ fixed: 0x91, value: 0, bits });

const flags = statusReply(
  'Status block',
  byteOf(),
  byteOf(),
  byteOf(
    reports(0x02, 'markReached', 'printed up to an ETB', 'no new ETB'),
    reports(0x04, 'drawerPin3High', 'drawer switch closed', 'drawer switch open'),
    reports(0x08, 'offline'),
    reports(0x20, 'coverOpen'),
    reports(0x40, 'feedButton', 'offline by the button', 'not offline by the button'),
  ),
  byteOf(
    reports(0x04, 'recoverableError', 'mechanical error', 'no mechanical error'),
    reports(0x08, 'cutterError'),
    reports(0x20, 'unrecoverableError'),
    reports(0x40, 'autoRecoverableError', 'head too hot', 'head not too hot'),
    fault(0x02, 'thermistor error'),
  ),
  byteOf(
    fault(0x02, 'head or voltage error'),
    reports(0x04, 'recoverableError', 'paper jam', 'no paper jam'),
    reports(0x08, 'recoverableError', 'black mark error', 'no black mark error'),
    fault(0x20, 'page mode error'),
    fault(0x40, 'receive buffer overflow'),
  ),
  byteOf(reports(0x06, 'paperNearEnd'), reports(0x08, 'paperOut'), fault(0x20, 'paper position error')),
  byteOf(fault(0x02, 'paper at the exit'), fault(0x0c, 'paper at the slip sensors')),
  byteOf(),
  byteOf(),
  byteOf(fault(0x0e, 'memory error'), fault(0x20, 'drawer error'), fault(0x40, 'board overheating')),
  byteOf(
    fault(0x04, 'full spooler'),
    fault(0x08, 'open unit'),
    fault(0x20, 'sensor adjustment error'),
    fault(0x40, 'board thermistor error'),
  ),
  byteOf(),
  byteOf(says(0x20, 'drawer state', 'drawer open', 'drawer shut')),
  byteOf(),
  byteOf(says(0x60, 'devices', 'device connected', 'no device connected')),
  byteOf(fault(0x20, 'cleaning due'), fault(0x40, 'part to replace')),
);

const PRESENTER: Readonly<Record<number, string>> = {
  0: 'empty',
  1: 'looping',
  3: 'presented',
  6: 'retracted',
  7: 'taken',
};

const PAPER_WIDTHS = [80, 58, 40, 25];

/** The bytes that hold a number, by position. */
const NUMBERS: Readonly<Record<number, (value: number) => string>> = {
  0: (length) => plural(length, 'byte'),
  1: (version) => `version ${version}`,
  [COUNTER_AT]: (count) => `ETB counter ${count}`,
  8: (place) => `presenter ${PRESENTER[place & 7] ?? place & 7}`,
  11: (kind) => `interface ${kind}`,
  15: (width) => `paper of ${PAPER_WIDTHS[width & 7] ?? '?'} mm`,
};

export const opensBlock = (byte: number): boolean => (byte & 0x91) === 1 && unpack(byte) >= 7;

/** No manual gives the order of a length's two bytes, and with lengths this short only one order makes sense. */
function trailerLength(first = 0, second = 0): number {
  const [lowFirst, highFirst] = [first + second * 256, first * 256 + second];
  const isLowFirst = lowFirst >= 8 && lowFirst <= LONGEST_TRAILER && (highFirst < 8 || lowFirst < highFirst);
  return Math.min(isLowFirst ? lowFirst : highFirst, LONGEST_TRAILER);
}

function wholeLength(body: ArrayLike<number>): number {
  const length = unpack(body[0]);
  return (body[1] ?? 0) & HAS_TRAILER ? length + 2 + trailerLength(body[length], body[length + 1]) : length;
}

/** The trailer names a cause, and then has ":B", a length, the reply to that cause, and ";". */
function readTrailer(body: Uint8Array, at: number): Pick<ParsedReply, 'parts' | 'carries'> {
  const data = body.subarray(at + 2);
  const value = trailerLength(body[at], body[at + 1]);
  const length = Math.min(2, body.length - at);
  const parts: ReplyPart[] = [{ name: 'trailer', at, length, value, meaning: plural(value, 'byte') }];
  if (data.length === 0) return { parts };
  const [head, cause] = /^(\w\w|\w{4}):B[^]{2}/.exec(latin1(data.subarray(0, 8))) ?? [];
  const meaning = cause ? `a reply, for cause ${quote(cause)}` : 'not decoded';
  parts.push({ name: 'data', at: at + 2, length: data.length, value: hex(data, 16), meaning });
  return { parts, carries: head ? data.subarray(head.length, -1) : undefined };
}

export const statusBlock: Reply = {
  name: flags.name,
  opens: opensBlock,
  isComplete: (body) => body.length >= wholeLength(body),
  turnsBinary: (body) => body.length >= unpack(body[0]),
  read(body) {
    const length = unpack(body[0]);
    const read = flags.read(body.subarray(0, length));
    const parts = read.parts.map((part) => ({
      ...part,
      meaning: [NUMBERS[part.at]?.(unpack(body[part.at])), part.meaning].filter(Boolean).join(', '),
    }));
    const count = unpack(body[COUNTER_AT]);
    const summary = length > COUNTER_AT && count > 0 ? `${read.summary}, ETB counter ${count}` : read.summary;
    const trailer = body.length > length ? readTrailer(body, length) : undefined;
    return { ...read, summary, parts: [...parts, ...(trailer?.parts ?? [])], carries: trailer?.carries };
  },
  make(status, identity, counters) {
    const block = flags.make(status, identity).slice(0, USUAL_LENGTH);
    block.set([pack(USUAL_LENGTH) | 1, pack(USUAL_VERSION)]);
    block[COUNTER_AT] = pack(counters?.marks ?? 0);
    return block;
  },
};

/** The same block where the printer may send it unasked. */
export const automaticBlock: Reply = { ...statusBlock, optional: true };
