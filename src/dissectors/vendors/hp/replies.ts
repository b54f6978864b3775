// What an HP printer says of its status and identity.
import { bytesOfLatin1, hex, latin1, quote } from '../../../common/format.js';
import type { Replies } from '../../commands/status.js';
import { symbolSize } from '../../replies/blocks.js';
import * as common from '../../replies/status.js';
import { countedReply, type Reply, type Status, type StatusBit, statusReply } from '../../spec/reply.js';
import { refusal } from './flash-replies.js';

const { reports, says, plainByte, realtimeByte, CUTTER, UNRECOVERABLE } = common;

const drawers = (mask: number) => reports(mask, 'drawerPin3High', 'drawers closed', 'a drawer is open');
const BUSY = reports(0x08, 'offline', 'busy', 'not busy');

/** An open cover and the end of the paper count as errors. */
const withCoverAndPaper = (bit: StatusBit): StatusBit => ({
  ...bit,
  alsoSet: ({ coverOpen, paperOut }: Status) => coverOpen === true || paperOut,
});
const ERROR = withCoverAndPaper(reports(0x40, 'error', 'error (cover, paper, knife, heat or voltage)'));

export const REALTIME = {
  1: common.printerStatus(drawers(0x04), BUSY),
  2: statusReply(
    'Offline cause',
    realtimeByte(
      reports(0x04, 'coverOpen'),
      reports(0x08, 'feedButton'),
      reports(0x20, 'paperOut', 'stopped at paper end', 'no paper-end stop'),
      ERROR,
    ),
  ),
  3: common.errorStatus(CUTTER, UNRECOVERABLE, common.AUTO_RECOVERABLE),
  4: statusReply('Paper status', realtimeByte(reports(0x60, 'paperOut'))),
};

export const summaryStatus = statusReply('Printer status', {
  fixed: 0x80,
  value: 0x80,
  bits: [reports(0x04, 'coverOpen'), BUSY, drawers(0x10), ERROR],
});

export const automatic: Reply = {
  ...statusReply(
    'Automatic status',
    common.firstAutomaticByte(drawers(0x04), BUSY, reports(0x20, 'coverOpen'), reports(0x40, 'feedButton')),
    plainByte(
      reports(0x04, 'recoverableError', 'mechanical error', 'no mechanical error'),
      CUTTER,
      UNRECOVERABLE,
      withCoverAndPaper(
        reports(0x40, 'recoverableError', 'recoverable error (cover, paper, heat or voltage)'),
      ),
    ),
    plainByte(reports(0x0c, 'paperOut')),
    plainByte(),
  ),
  optional: true,
};

const drawer = (number: 1 | 2) =>
  reports(1 << (number - 1), 'drawerPin3High', `drawer ${number} closed`, `drawer ${number} open`);

/** The emulator has no drawer, and one that is not connected reads as closed. */
export const eachDrawer: Reply = {
  ...statusReply('Drawer status', plainByte(drawer(1), drawer(2))),
  make: () => Uint8Array.of(0x03),
};

export const paperSensors = statusReply(
  'Paper status',
  plainByte(
    reports(0x02, 'coverOpen'),
    reports(0x04, 'paperOut'),
    reports(0x08, 'cutterError', 'knife not home', 'knife home'),
    reports(0x20, 'autoRecoverableError', 'temperature out of range', 'temperature in range'),
    reports(0x40, 'autoRecoverableError', 'voltage out of range', 'voltage in range'),
  ),
);

export const STATUS = {
  1: statusReply('Printer status', plainByte(reports(0x05, 'paperOut'), reports(0x02, 'coverOpen'))),
  2: statusReply('Drawer status', plainByte(drawers(0x03))),
  4: statusReply(
    'Flash status',
    plainByte(
      says(0x04, 'user data', 'last write failed: area not erased', 'last write succeeded'),
      says(0x08, 'logo area', 'logo area too small', 'logo area adequate'),
      says(0x20, 'characters', 'user characters in flash', 'no user characters in flash'),
    ),
  ),
};

const ownId = common.idByte('Model ID', 0x24, 'H300');
const logoStatus = statusReply(
  'Logo status',
  plainByte(says(0x01, 'logo', 'a logo is stored', 'no logo is stored')),
);

export const IDS: Replies = {
  1: {
    ...ownId,
    under({ settings }) {
      const [id] = settings.configuration.id ?? [];
      return id
        ? { ...ownId, opens: (byte) => byte === id || ownId.opens(byte), make: () => Uint8Array.of(id) }
        : ownId;
    },
  },
  2: common.typeId(0x02),
  3: common.idByte('ROM version', 0x00),
  4: {
    ...logoStatus,
    under: (state) => ({
      ...logoStatus,
      make: () => Uint8Array.of(state.bytesIn('nv-logo') + state.bytesIn('nv-image') > 0 ? 1 : 0),
    }),
  },
};

export const softwareVersion: Reply = {
  ...countedReply(
    'Software version',
    [...bytesOfLatin1('1.001.00')],
    (byte) => byte >= 0x20 && byte < 0x7f,
    hex,
  ),
  read(body) {
    const text = latin1(body);
    const [loader, flash] = [text.slice(0, 4), text.slice(4)];
    const parts = [
      { name: 'loader', at: 0, length: loader.length, value: loader, meaning: `loader ${quote(loader)}` },
      { name: 'flash', at: 4, length: flash.length, value: flash, meaning: `flash ${quote(flash)}` },
    ].filter((part) => part.length);
    return {
      summary: parts.map((part) => part.meaning).join(', '),
      parts,
      text,
      identity: { firmware: flash },
    };
  },
};

/** The manual says that something comes back, but not in what form. It is taken to end with the read. */
export const undocumented = (name: string): Reply => ({
  ...countedReply(
    name,
    [],
    () => true,
    () => 'the manual does not give the layout of this reply',
  ),
  isComplete: (body) => body.length >= 4096,
  binary: true,
  optional: true,
  endsWithWrite: true,
});

export const qrSize = symbolSize('QR size', 0x59, {
  1001: 'the data does not fit one symbol',
  1002: 'encoding failed',
  2001: 'no data is stored',
  2002: 'wider than the print area',
  3001: 'too much data',
  3002: 'bad data packet',
  3003: 'out of memory',
  9999: 'internal error',
});

export const UNSOLICITED: readonly Reply[] = [
  automatic,
  ...common.UNPAIRED,
  // The printer may also refuse a command that it does not carry out.
  { ...refusal, optional: true },
  countedReply('Printer status', [0x80], summaryStatus.opens, () => 'as if to GS ENQ'),
];
