// What the panel printers have that Epson's lack.
import * as images from '../../commands/images.js';
import * as replies from '../../replies/status.js';
import type { Action } from '../../spec/actions.js';
import { family } from '../../spec/declare.js';
import { bitsOf } from '../../spec/fields.js';
import { dialect } from '../../spec/profile.js';
import { ranges } from '../../spec/ranges.js';
import { statusReply } from '../../spec/reply.js';
import { barcodeIndent, chineseEncoding, withUtf8AtOnce } from '../clones/common.js';

export const ROW_BYTES = 48;
export const WAKE_BYTE = 0xff;

const image = family('image');
const setup = family('setup');
const machine = family('mechanism');

const rows = (width: number, height: number, data: Uint8Array): Action => ({
  type: 'image',
  inline: false,
  bitmap: images.inRows(width, height, data),
  scaleX: 1,
  scaleY: 1,
});

function mirrored(byte: number): number {
  let result = 0;
  for (let bit = 0; bit < 8; bit++) result = (result << 1) | ((byte >> bit) & 1);
  return result;
}

const fullWidth = (mnemonic: string, name: string) =>
  image(mnemonic, name)
    .u16('n', 'height', { unit: 'rows' })
    .pixels(({ n }) => n * ROW_BYTES)
    .summary(({ n }) => images.sizeOf(ROW_BYTES * 8, n));

// The manual's own example of a reply has bit 0 clear, so that bit is not taken to report a fault.
export const statusByte = statusReply('Printer status', {
  ...replies.plainByte(
    replies.says(0x01, 'online', 'online', 'not marked online'),
    replies.reports(0x04, 'paperOut'),
    replies.says(0x08, 'voltage', 'supply over 9.5 V', 'voltage normal'),
    replies.reports(0x40, 'autoRecoverableError', 'head over 60 °C', 'temperature normal'),
  ),
  value: 0x01,
});
export const askStatus = family('status')('ESC v', 'Printer status')
  .u8('n', 'ignored', { meaning: () => '' })
  .replies(statusByte);

const idleTime = (n: number) => (n ? `after ${n} s` : 'never');

export const feedToMark = machine('DC2 E', 'Feed to the black mark');

export const markLength = setup('DC2 m', 'Length of marked paper')
  .u8('d', 'stop', { names: ['stopping 3 steps past the mark', 'stopping at the mark'] })
  .u16('n', 'length', { meaning: (n) => `${n / 8} mm` });

export const OWN = [
  barcodeIndent,
  image('DC2 *', 'Bitmap')
    .u8('r', 'height', { unit: 'rows' })
    .u8('n', 'width', { meaning: images.eightDots })
    .pixels(({ r, n }) => r * n)
    .summary(({ r, n }) => images.sizeOf(n * 8, r))
    .does(({ r, n }, data) => rows(n * 8, r, data)),
  fullWidth('DC2 V', 'Full-width bitmap').does(({ n }, data) => rows(ROW_BYTES * 8, n, data)),
  fullWidth('DC2 v', 'Full-width bitmap, low bit first').does(({ n }, data) =>
    rows(ROW_BYTES * 8, n, data.map(mirrored)),
  ),
  setup('DC2 #', 'Density and pause').u8('n', 'density', {
    meaning: (n) => `${50 + 5 * bitsOf(n, 0x1f)}%, with a pause of ${250 * bitsOf(n, 0xe0)} µs`,
  }),
  setup('ESC 8', 'Sleep')
    .is({ remark: 'The host wakes the printer with ff.' })
    .u16('n', 'idle time', { meaning: idleTime }),
  setup('ESC 8', 'Sleep')
    .is({ followedBy: ranges(WAKE_BYTE), remark: 'Before firmware 2.64 the time is one byte.' })
    .fn('n', '0-255', 'idle time')
    .summary(({ n }) => idleTime(n)),
  setup('FS t', 'Timeout for each byte').u8('n', 'time', { meaning: (n) => (n ? `${n * 10} ms` : 'none') }),
  setup('ESC C', 'Black mark range').u8('n', 'range', { unit: 'lines' }),
];

/** For the union. The rest of the manual's commands would hide faults in other printers' jobs. */
export const panelExtensions = dialect('panel printers', [
  ...OWN,
  withUtf8AtOnce(chineseEncoding()),
  askStatus.is({ followedBy: ranges(0) }),
  // Before text, they are more likely HP's double width and the first letter of a word.
  ...[feedToMark, markLength].map((command) => command.is({ followedBy: ranges('0-31') })),
]);
