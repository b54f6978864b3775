// The status bytes that Epson defined and the other vendors vary.
import { hexByte } from '../../common/format.js';
import {
  countedReply,
  type Reply,
  type StatusBit,
  type StatusByte,
  type StatusFlag,
  statusReply,
} from '../spec/reply.js';

const WORDS: Record<StatusFlag, readonly [label: string, set: string, clear: string]> = {
  offline: ['online', 'offline', 'online'],
  coverOpen: ['cover', 'cover open', 'cover closed'],
  feedButton: ['feed button', 'feed button down', 'feed button up'],
  paperNearEnd: ['near-end sensor', 'paper near its end', 'paper adequate'],
  paperOut: ['paper', 'paper out', 'paper present'],
  cutterError: ['cutter', 'cutter error', 'no cutter error'],
  recoverableError: ['recoverable error', 'recoverable error', 'no recoverable error'],
  unrecoverableError: ['unrecoverable error', 'unrecoverable error', 'no unrecoverable error'],
  autoRecoverableError: ['passing error', 'error that clears itself (heat or voltage)', 'no passing error'],
  error: ['error', 'error', 'no error'],
  waitingForRecovery: ['recovery', 'waiting for recovery', 'not waiting for recovery'],
  drawerPin3High: ['drawer', 'drawer pin 3 high', 'drawer pin 3 low'],
  markReached: ['mark', 'printed up to a mark', 'no new mark'],
  paperNotTorn: ['receipt', 'receipt not torn off', 'receipt torn off'],
};

/** The bits under `mask` report `flag`, in its usual words unless others are given. */
export function reports(mask: number, flag: StatusFlag, set?: string, clear?: string): StatusBit {
  const [label, usualSet, usualClear] = WORDS[flag];
  return { mask, flag, label, set: set ?? usualSet, clear: clear ?? usualClear };
}

/** Bits that mean something which no status flag stands for. */
export const says = (mask: number, label: string, set: string, clear: string): StatusBit => ({
  mask,
  label,
  set,
  clear,
});

/** The three bit patterns by which a host tells replies apart. */
export const realtimeByte = (...bits: StatusBit[]): StatusByte => ({ fixed: 0x93, value: 0x12, bits });
export const firstAutomaticByte = (...bits: StatusBit[]): StatusByte => ({ fixed: 0x93, value: 0x10, bits });
export const plainByte = (...bits: StatusBit[]): StatusByte => ({ fixed: 0x90, value: 0, bits });

export const DRAWER = reports(0x04, 'drawerPin3High');
export const OFFLINE = reports(0x08, 'offline');
export const CUTTER = reports(0x08, 'cutterError');
export const UNRECOVERABLE = reports(0x20, 'unrecoverableError');
export const AUTO_RECOVERABLE = reports(0x40, 'autoRecoverableError');
export const RECOVERABLE = reports(0x04, 'recoverableError');
export const PAPER_BITS = [reports(0x03, 'paperNearEnd'), reports(0x0c, 'paperOut')];

export const printerStatus = (...bits: StatusBit[]) => statusReply('Printer status', realtimeByte(...bits));
export const errorStatus = (...bits: StatusBit[]) => statusReply('Error status', realtimeByte(...bits));

export const offlineCause = statusReply(
  'Offline cause',
  realtimeByte(
    reports(0x04, 'coverOpen'),
    reports(0x08, 'feedButton'),
    reports(0x20, 'paperOut', 'stopped at paper end', 'no paper-end stop'),
    reports(0x40, 'error'),
  ),
);

export const rollStatus = statusReply(
  'Paper status',
  realtimeByte(reports(0x0c, 'paperNearEnd'), reports(0x60, 'paperOut')),
);

export const paperSensors = statusReply('Paper status', plainByte(...PAPER_BITS));

export const drawerPin = statusReply('Drawer status', plainByte(reports(0x01, 'drawerPin3High')));

export const automatic = (errors: StatusBit[], paper = PAPER_BITS, last = plainByte()): Reply => ({
  ...statusReply(
    'Automatic status',
    firstAutomaticByte(DRAWER, OFFLINE, reports(0x20, 'coverOpen'), reports(0x40, 'feedButton')),
    plainByte(...errors),
    plainByte(...paper),
    last,
  ),
  optional: true,
});

const isPlain = (byte: number) => (byte & 0x90) === 0;

/** A one-byte ID. `known` names the values that a manual gives. */
export const idByte = (name: string, usual: number, known?: string): Reply =>
  countedReply(
    name,
    [usual],
    isPlain,
    ([id = 0]) => `${hexByte(id)}${known && id === usual ? ` (${known})` : ''}`,
  );

export const typeId = (usual: number): Reply => ({
  ...statusReply(
    'Type ID',
    plainByte(
      says(0x01, 'two-byte characters', 'has two-byte characters', 'no two-byte characters'),
      says(0x02, 'cutter', 'has a cutter', 'no cutter'),
    ),
  ),
  make: () => Uint8Array.of(usual),
});

/** A byte that has a reply's fixed bits, where no request says which reply it is. */
export const UNPAIRED = [
  countedReply('Real-time status', [0x12], rollStatus.opens, () => 'its meaning depends on the request'),
  countedReply('Status or ID', [0], isPlain, () => 'its meaning depends on the request'),
];
