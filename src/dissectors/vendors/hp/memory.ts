// HP's commands for flash memory and firmware.
import { hex } from '../../../common/format.js';
import { family, type Names } from '../../spec/declare.js';
import type { Settings } from '../../spec/settings.js';
import { configuring, saving, savingForRestart } from '../../spec/state.js';
import * as replies from './flash-replies.js';
import { undocumented } from './replies.js';

const memory = family('memory');
const changing = (mnemonic: string, name: string) => memory(mnemonic, name).is({ persists: true });

const PLACES: Readonly<Record<number, Partial<Settings>>> = {
  48: { logosInRam: true },
  49: { logosInRam: false },
  50: { charactersInFlash: false },
  51: { charactersInFlash: true },
};

export const memoryType = memory('GS "', 'Where logos and characters are kept')
  .u8('n', 'place', {
    names: { 48: 'logos in RAM', 49: 'logos in flash', 50: 'characters in RAM', 51: 'characters in flash' },
    allowed: '48-53',
  })
  .sets(({ n }, { settings }) => ({
    ...saving(PLACES[n] ?? {}, settings),
    ...savingForRestart({ logosInRam: false }, settings),
  }));

export const ALL_REMAINING = 0xffff;
const ADDRESS = { meaning: (a: number) => `at address ${hex([a, a >> 8, a >> 16])}` };
const FLASH_AREAS = ['logo and font flash', 'permanent font flash'];
const deleting = (kinds: Names, name: string) =>
  changing('GS " a', name).mode('n1', 'kind', { names: kinds });

export const allocateTwoAreas = changing('GS " U', 'Allocate flash sectors')
  .u8('n1', 'for logos and characters', {
    allowed: '0-22',
    meaning: (n1) => `${n1} for logos and characters`,
  })
  .u8('n2', 'for user data', { allowed: '0-22', meaning: (n2) => `${n2} for user data` })
  .require('n2', 'n1 plus n2 is at most 22', ({ n1, n2 }) => n1 + n2 <= 22)
  .is({ outOfRange: 'The printer ignores it and answers NAK.', outOfRangeReply: replies.refusal })
  .replies(replies.verdict);

const allocation = (fn: number, name: string) =>
  memory('GS " 0x80', name)
    .is({ persists: fn > 0 })
    .fn('fn', fn);
export const beginAllocation = allocation(0x30, 'Begin flash allocation');
export const ALLOCATIONS = ['logos and fonts', 'user data', 'permanent fonts', 'the journal'].map(
  (use, index) =>
    allocation(0x31 + index, `Allocate flash to ${use}`).u16('n', 'sectors', {
      meaning: (n) => (n === ALL_REMAINING ? 'all that remain' : `${n} sectors`),
    }),
);
export const endAllocation = allocation(0x40, 'End flash allocation').replies(replies.verdict);

export const writeUserData = memory("ESC '", 'Write user data')
  .is({ writesNv: true })
  .u8('m', 'length', { unit: 'bytes' })
  .number('a', 'address', 3, ADDRESS)
  .data('data', ({ m }) => m);

export const eraseFlash = changing('GS @', 'Erase flash')
  .is({ remark: 'The printer loses what it is sent until it answers. Without the answer, wait 10 s.' })
  .u8('n', 'area', { names: { 49: 'logos and characters', 50: 'user data', 51: 'permanent fonts' } })
  .does(({ n }) => (n === 49 ? { type: 'deleteImages', store: 'nv-logo' } : undefined))
  .replies(replies.erased);

export const enterDownloadMode = changing('ESC [ }', 'Enter flash download mode')
  .is({ remark: 'Nothing prints from here until GS 0xFF or a power cycle.' })
  .replies({ ...replies.verdict, optional: true });

export const FIRMWARE_WRITES = [
  changing('GS SO', 'Erase the firmware').is({ whileDownloading: true }).replies(replies.verdict),
  changing('GS DC1', 'Download firmware')
    .number('n', 'fixed', 4, { allowed: 0 })
    .is({ whileDownloading: true, openEnded: true })
    .replies(replies.verdict),
];

const FIRMWARE = [
  enterDownloadMode,
  ...FIRMWARE_WRITES,
  memory('GS SI', 'Ask for the firmware CRC').is({ whileDownloading: true }).replies(replies.firmwareCrc),
  memory('GS 0xFF', 'Restart')
    .is({ restarts: true, whileDownloading: true })
    .erases(['macro'])
    .replies({ ...replies.verdict, optional: true }),
];

const USER_FLASH = [
  memoryType,
  writeUserData,
  eraseFlash,
  allocateTwoAreas,
  allocation(0x00, 'Ask for the number of flash sectors').replies(replies.sectors),
  beginAllocation,
  ...ALLOCATIONS,
  endAllocation,
  memory('ESC 4', 'Read user data')
    .u8('m', 'length', { unit: 'bytes' })
    .number('a', 'address', 3, ADDRESS)
    .replies(({ m, a }) => replies.userData(m, a)),
  changing('GS " `', 'Pack a flash area').u8('n1', 'area', { names: FLASH_AREAS.toReversed() }),
  deleting({ 1: 'character set', 2: 'logo', 13: 'font set' }, 'Delete a flash object')
    .u8('n2', 'ID', { meaning: (n2) => `ID ${n2}` })
    .does(({ n1, n2 }) =>
      n1 === 2 ? { type: 'deleteImages', store: 'nv-logo', key: String(n2) } : undefined,
    ),
  deleting({ 12: 'two-byte font' }, 'Delete a two-byte font')
    .u8('n2', 'ID', { meaning: (n2) => `ID ${n2}` })
    .u8('n3', 'style', { meaning: (n3) => `style ${n3}` }),
  deleting({ 15: 'all of them' }, 'Delete the demo scripts'),
  changing('GS " 0x81', 'Flash area for logos and characters')
    .u8('n', 'area', { names: FLASH_AREAS })
    .sets(({ n }, { settings }) => configuring({ logoArea: [n] }, settings)),
  memory('GS " 0x90', 'Ask for the size of a flash area')
    .u8('n', 'area', { names: FLASH_AREAS })
    .replies(undocumented('Flash area size')),
  // The manual names it in passing, with its two parameters but not their meaning.
  memory('GS 0x97', 'Ask for the free memory')
    .u8('m', 'undocumented')
    .u8('n', 'undocumented')
    .replies(undocumented('Free memory')),
];

export const MEMORY = [...USER_FLASH, ...FIRMWARE];
