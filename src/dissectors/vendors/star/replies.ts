// Replies other than the status block. Most begin by repeating their request.
import { ESC, GS, LF } from '../../../common/bytes.js';
import { bytesOfLatin1, latin1, plural, quote } from '../../../common/format.js';
import { reports, says } from '../../replies/status.js';
import { opcodeOf } from '../../spec/ascii.js';
import { blockReply, countedReply, type Identity, type Reply, statusReply } from '../../spec/reply.js';
import { opensBlock } from './status-block.js';

const DRAWER = reports(0x80, 'drawerPin3High', 'drawer switch closed', 'drawer switch open');

const enqBits = statusReply('ENQ status', {
  fixed: 0x10,
  value: 0x20,
  bits: [
    says(0x03, 'line', 'parity or framing error', 'no line error'),
    reports(0x04, 'error', 'cover open or another error'),
    reports(0x08, 'paperOut'),
    says(0x20, 'buffer', 'receive buffer empty', 'receive buffer has data'),
    says(0x40, 'overrun', 'overrun', 'no overrun'),
    DRAWER,
  ],
});

export const enqStatus: Reply = {
  ...enqBits,
  // A status block is far likelier than the parity error that its first byte would stand for.
  opens: (byte) => enqBits.opens(byte) && !opensBlock(byte),
  make: (status, identity) =>
    enqBits.make({ ...status, error: status.coverOpen === true || status.error }, identity),
};

export const eotStatus = statusReply('EOT status', {
  fixed: 0x11,
  value: 0x10,
  bits: [
    reports(0x02, 'recoverableError', 'black mark error', 'no black mark error'),
    reports(0x24, 'paperNearEnd'),
    reports(0x08, 'paperOut'),
    reports(0x40, 'recoverableError', 'presenter jam', 'no presenter jam'),
    DRAWER,
  ],
});

const isEsc = (byte: number) => byte === ESC;

/** The request again, and then some bytes whose `usual` values are those of a healthy printer. */
const echoing = (
  name: string,
  request: number[],
  usual: number[],
  explain: (rest: Uint8Array) => string,
): Reply => ({
  ...countedReply(name, [...request, ...usual], isEsc, (body) => explain(body.subarray(request.length))),
  binary: true,
});

export const qrSize = echoing('QR size', opcodeOf('ESC GS y I'), [100, 0], ([low = 0, high = 0]) =>
  low + high ? `${low + high * 256} dots` : 'cannot be printed',
);

export const pdf417Fit = echoing('PDF417 fit', opcodeOf('ESC GS x I'), [0], ([error]) =>
  error ? 'cannot be printed' : 'can be printed',
);

export const presenterCount = (n: number): Reply =>
  echoing('Presenter counter', [...opcodeOf('ESC SYN 3'), n], [0, 0, 0, 0], (count) =>
    String(count.reduce((sum, byte) => sum * 256 + byte, 0)),
  );

export const displayStatus = echoing('Display status', opcodeOf('ESC RS B A'), [0], ([bits = 0]) =>
  bits & 2 ? `connected${bits & 1 ? ', has data' : ''}` : 'not connected',
);

export const displayData: Reply = {
  ...echoing('Display data', opcodeOf('ESC GS B B'), [0, 0], (rest) => quote(latin1(rest.subarray(2)))),
  isComplete: (body) => body.length >= 6 + (body[4] ?? 0) + (body[5] ?? 0) * 256,
};

export function jobCount(s: number, n1: number, n2: number): Reply {
  const request = [ESC, GS, 0x03, s, n1, n2];
  return {
    ...echoing('Job counter', request, [0, 0], ([count = 0]) => plural(count, 'job')),
    make: (_, __, counters) => Uint8Array.of(...request, counters?.jobs ?? 0, 0),
  };
}

export const dataTimeout = (n2: number): Reply =>
  echoing('Data timeout', [ESC, GS, 0x03, 5, 2, n2], [0, 0], ([seconds = 0]) => `${seconds} s`);

/** A short serial number or name is filled up with NULs. */
const unpadded = (text: string) => text.replaceAll('\0', '').trimEnd();

/** A header, text, LF and NUL. */
function textReply(
  name: string,
  header: readonly number[],
  write: (identity: Identity) => string = () => '',
  identify?: (text: string) => Identity,
): Reply {
  const block = blockReply(name, header, { explain: (text) => quote(unpadded(text), 80) });
  return {
    ...block,
    binary: true,
    // The header may hold a NUL of its own.
    isComplete: (body) =>
      body.length > header.length && block.isComplete(body) && (body.at(-1) !== 0 || body.at(-2) === LF),
    read(body) {
      const parsed = block.read(body);
      const text = unpadded(parsed.text ?? '');
      return { ...parsed, text, identity: identify?.(text) };
    },
    make: (_, identity) => Uint8Array.of(...header, ...bytesOfLatin1(write(identity)), LF, 0),
  };
}

export const version = textReply(
  'Model and version',
  opcodeOf('ESC # * ,'),
  ({ model = '', firmware = '1.0' }) => `${model}Ver${firmware}`,
  (text) => {
    const [model, firmware] = text.split(/ ?Ver\.? ?/);
    return { maker: 'Star', model, firmware };
  },
);

export const printerInformation = textReply(
  'Printer information',
  [...opcodeOf('ESC GS ) I'), 1, 0, 49],
  ({ serialNumber }) => (serialNumber ? `PrSrN=${serialNumber}` : ''),
  (text) => ({ maker: 'Star', serialNumber: /PrSrN=([^,]+)/.exec(text)?.[1] }),
);

export const twoByteFonts = textReply('Two-byte fonts', [...opcodeOf('ESC GS ) I'), 3, 0, 48, 0, 0]);

/** Its layout is not known. */
export const logoInformation: Reply = {
  ...countedReply('Logo information', [], isEsc, (body) => plural(body.length, 'byte')),
  isComplete: () => false,
  binary: true,
  endsWithWrite: true,
  optional: true,
};
