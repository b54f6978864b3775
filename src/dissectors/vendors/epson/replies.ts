import { quote } from '../../../common/format.js';
import { IDENTITY_BLOCKS, information, UNPAIRED_BLOCKS } from '../../replies/blocks.js';
import * as common from '../../replies/status.js';
import { blockReply, type Reply, statusReply } from '../../spec/reply.js';

const { reports, says, RECOVERABLE, CUTTER, UNRECOVERABLE, AUTO_RECOVERABLE } = common;
const ERRORS = [RECOVERABLE, CUTTER, UNRECOVERABLE, AUTO_RECOVERABLE];

export const REALTIME = {
  1: common.printerStatus(
    common.DRAWER,
    common.OFFLINE,
    reports(0x20, 'waitingForRecovery'),
    reports(0x40, 'feedButton'),
  ),
  2: common.offlineCause,
  3: common.errorStatus(...ERRORS),
  4: common.rollStatus,
};

/** A real-time status byte whose bits vary with the model. */
export const deviceStatus = (name: string): Reply => statusReply(name, common.realtimeByte());

export const inkLevel = statusReply(
  'Status of the ink',
  common.realtimeByte(
    says(0x04, 'near-end sensor', 'ink near its end', 'ink adequate'),
    says(0x08, 'ink', 'ink out', 'ink present'),
    says(0x20, 'cartridge', 'no cartridge', 'cartridge in place'),
  ),
);

export const automatic = common.automatic([
  reports(0x01, 'waitingForRecovery'),
  reports(0x02, 'feedButton'),
  ...ERRORS,
]);

const unasked = (reply: Reply): Reply => ({ ...reply, optional: true });

export const inkStatus = unasked(blockReply('Ink status', [0x35], { usual: '@@' }));

export const extendedStatus = unasked(
  blockReply('Extended automatic status', [0x39], {
    usual: 'A@',
    explain: (text) =>
      [
        `receipt unit ${text.charCodeAt(0) & 0x04 ? 'offline' : 'online'}`,
        ...(text.charCodeAt(0) & 0x10 ? ['commands not run while offline'] : []),
      ].join(', '),
  }),
);

const POWER_NOTICES: Record<string, string> = { 0: 'powering off', 1: 'powered on' };
export const powerNotice = unasked(
  blockReply('Power notice', [0x3b], { usual: '0', explain: (text) => POWER_NOTICES[text] ?? quote(text) }),
);

/** A block with the header 37 and this identifier. */
export const block = (name: string, id: number, usual = ''): Reply =>
  blockReply(name, [0x37, id], { usual, explain: (text) => (text ? quote(text, 80) : 'done') });

/** No source gives its content. It is taken to have the header of Epson's other blocks, and shown as it comes. */
export const undecodedBlock = (name: string): Reply => blockReply(`${name} (layout not known)`, [0x37]);

export const offlineResponse = unasked(block('Offline response', 0x23));

const informationA = (n: number) =>
  [n, blockReply(`Printer information ${n}`, [0x3d, n], { usual: '@' })] as const;

export const IDS = {
  1: common.idByte('Model ID', 0x20),
  2: common.typeId(0x02),
  3: common.idByte('Version ID', 0x01),
  ...Object.fromEntries([33, 35, 36, 96, 110].map(informationA)),
  ...IDENTITY_BLOCKS,
  68: information('Serial number', 'serialNumber'),
  69: information('Additional fonts'),
  111: information('Model-specific information'),
  112: information('Model-specific information'),
};

export const UNSOLICITED = [
  automatic,
  inkStatus,
  extendedStatus,
  powerNotice,
  ...common.UNPAIRED,
  ...UNPAIRED_BLOCKS,
  blockReply('Printer information', [0x3d]),
];
