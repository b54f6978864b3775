import { hex } from '../../common/format.js';
import { BARE_CODE39 } from '../commands/barcode-data.js';
import * as barcodes from '../commands/barcodes.js';
import * as charset from '../commands/charset.js';
import * as graphics from '../commands/graphics.js';
import * as images from '../commands/images.js';
import * as layout from '../commands/layout.js';
import * as mechanism from '../commands/mechanism.js';
import * as page from '../commands/page.js';
import * as status from '../commands/status.js';
import { pdf417, qr } from '../commands/symbols.js';
import * as text from '../commands/text.js';
import { IDENTITY_BLOCKS, information, memorySize, UNPAIRED_BLOCKS } from '../replies/blocks.js';
import * as replies from '../replies/status.js';
import type { SetContext } from '../spec/command.js';
import { family } from '../spec/declare.js';
import { flag } from '../spec/fields.js';
import { dialect, type Profile } from '../spec/profile.js';
import { countedReply, type Reply } from '../spec/reply.js';
import { type Model, powerOnSettings } from '../spec/settings.js';
import { configuring } from '../spec/state.js';
import { BASICS, COUNTER_TOP, FIRST_PAGES, FONT_A, FONT_B, inOneMemory, NO_SWITCH } from './basics.js';

const CODE_PAGES = {
  ...FIRST_PAGES,
  16: 'Windows-1252',
  17: 'CP866',
  18: 'CP852',
  19: 'CP858',
  21: 'CP862',
  22: 'CP864',
  23: 'Thai-42',
  24: 'Windows-1253',
  25: 'Windows-1254',
  26: 'Windows-1257',
  27: 'Farsi',
  28: 'Windows-1251',
  29: 'CP737',
  30: 'CP775',
  31: 'Thai-14',
  33: 'Windows-1255',
  34: 'Thai-11',
  35: 'Thai-18',
  36: 'CP855',
  37: 'CP857',
  38: 'CP928',
  39: 'Thai-16',
  40: 'Windows-1256',
  41: 'Windows-1258',
  42: 'Khmer',
  47: 'Windows-1250',
  255: 'user page',
};

const MODEL: Model = {
  dpi: 203,
  width: 384,
  fonts: [FONT_A, FONT_B, { width: 9, height: 24 }],
  lineSpacing: 30,
  unitsX: 203,
  // ESC 3 and ESC J both reach 15.94 mm at n = 255, whatever the table under ESC 3 says of the unit.
  unitsY: 406,
  pageHeight: 1662,
  cutterGap: null,
};

const { CUTTER, UNRECOVERABLE, AUTO_RECOVERABLE, PAPER_BITS } = replies;
const MECHANICAL = replies.reports(0x04, 'recoverableError', 'mechanical error', 'no mechanical error');
const automatic: Reply = {
  ...replies.automatic([MECHANICAL, CUTTER, UNRECOVERABLE, AUTO_RECOVERABLE], PAPER_BITS, {
    fixed: 0xff,
    value: 0x0f,
    bits: [],
  }),
  repeatsOnSerial: true,
};

// Counted, not read to the NUL: the mode byte is itself 0 when power saving is off.
const powerSavingOf = (setting: readonly number[] = [1, 20]): Reply => ({
  ...countedReply(
    'Power saving',
    [0x5f, ...setting, 0],
    (byte) => byte === 0x5f,
    (body) => (body.length < 4 ? hex(body) : `${(body[1] ?? 0) & 1 ? 'on' : 'off'}, after ${body[2] ?? 0} s`),
  ),
  binary: true,
  under: ({ settings }) => powerSavingOf(settings.configuration.powerSaving),
});

const pageReply = (page = 'CP437'): Reply => ({
  ...information('Code page', undefined, page.replace(/^CP/, 'PC')),
  under: ({ settings }) => pageReply(settings.codePage),
});

const NV_GRAPHICS_BYTES = 256 * 1024;

const freeMemory = (used = 0): Reply => ({
  ...memorySize('Free NV memory', 0x21, Math.max(0, NV_GRAPHICS_BYTES - used)),
  under: (state) => freeMemory(state.bytesIn('nv-graphics')),
});

const powerSaving = (fn: number, name: string) => family('setup')('BS ^ P', name).fn('fn', [fn, fn + 48]);

const OWN_COMMANDS = [
  family('text')('BS M', 'Device font')
    .u8('n', 'source', {
      bits: [
        flag(0, 'ASCII font', 'custom ASCII font', 'resident ASCII font'),
        flag(1, 'code page font', 'custom code page font', 'resident code page font'),
      ],
    })
    .u8('m', 'font', { names: { 65: 'font A', 66: 'font B', 67: 'font C' } })
    .sets(({ m }) => ({ font: m - 65 })),
  powerSaving(0, 'Set power saving')
    .is({
      persists: true,
      outOfRange: 'The printer takes 20 s for a time below 5, and no other m is defined.',
    })
    .u8('m', 'switch', { names: ['off', 'on'] })
    .u8('t', 'delay', { allowed: '5-255', meaning: (t) => `after ${t} s` })
    .sets(({ m, t }, { settings }) => configuring({ powerSaving: [m, t] }, settings)),
  powerSaving(1, 'Ask for power saving').replies(powerSavingOf()),
];

/** The NV graphics that are defined with no reset and no printing of one between them are taken as one group. */
const inGroup =
  (isOpen: boolean) =>
  (_: unknown, { settings }: SetContext) => ({
    configuration: { ...settings.configuration, graphicsGroup: isOpen ? [1] : [] },
  });

const GRAPHICS = [
  graphics.nvCapacity.replies(memorySize('NV graphics capacity', 0x21, NV_GRAPHICS_BYTES)),
  graphics.nvFree.replies(freeMemory()),
  graphics.printBuffer,
  graphics.nv.list,
  graphics.nv.deleteAll,
  graphics.nv.deleteOne,
  graphics.nv.print.is({ onlyIn: 'standard' }).sets(inGroup(false)),
  graphics.nv
    .define()
    .allow({ a: 48, b: '1-2', c: 49 })
    .require(
      'y',
      'the graphic takes at most 256 KiB',
      ({ b, x, y }) => b * Math.ceil(x / 8) * y <= NV_GRAPHICS_BYTES,
    )
    .erases((_, { settings }) => (settings.configuration.graphicsGroup?.length ? [] : ['nv-graphics']))
    .sets(inGroup(true))
    .is({
      blocksRealtime: true,
      remark: 'It erases the NV graphics that were defined earlier, so define them all together.',
    }),
  graphics
    .storeInBuffer()
    .allow({ a: 48, c: 49, y: '1-1662' })
    .require('y', 'y is at most 831 at double height', ({ y, by }) => by !== 2 || y <= 831)
    .is({ blocksRealtime: true }),
];

const COMMANDS = [
  ...BASICS,
  ...COUNTER_TOP,
  ...OWN_COMMANDS,
  text.font,
  text.rotate.allow({ n: '0-2,48-50' }),
  charset.codePage(CODE_PAGES),
  charset.nationalVariant().allow({ n: '0-13' }),
  layout.tabStops(32),
  page.printAndLeave,
  page.eraseAll,
  page.areaOn(MODEL),
  images.band,
  images.raster.allow({ x: '1-128', y: '1-4095' }).is({
    spillsFrom: 4,
    remark: 'Once the line has begun, everything after m is read as text and commands.',
  }),
  images.printDownloaded.is({ spillsFrom: 2, remark: 'Once the line has begun, m is read as text.' }),
  inOneMemory(images.defineDownloaded),
  inOneMemory(charset.defineCharacters),
  images.defineNvWithin(256).is({ blocksRealtime: true }).erases(['macro']),
  images.printNv,
  ...graphics.inBothLengths(GRAPHICS),
  barcodes.hriFont,
  barcodes.moduleWidth,
  ...barcodes.standardSet({ code39: BARE_CODE39 }),
  pdf417.columns,
  pdf417.rows,
  pdf417.module.allow({ n: '1-4' }),
  pdf417.rowHeight.allow({ n: '2-8' }),
  pdf417.level.allow({ m: 48, n: '48-56' }),
  pdf417.options,
  pdf417.store,
  pdf417.print,
  qr.model,
  qr.module.allow({ n: '1-7' }),
  qr.level,
  qr.store,
  qr.print,
  mechanism.initialise.is({ whileDeselected: true }),
  mechanism.selectDevice.allow({ n: '1-3' }),
  mechanism.testPrint.allow({ m: '1-2,49-50' }).erases(['macro']),
  status.realtimeStatus({
    1: replies.printerStatus(replies.DRAWER, replies.OFFLINE),
    2: replies.offlineCause,
    3: replies.errorStatus(),
    4: replies.rollStatus,
  }),
  status.realtimePulse,
  status.status({ 1: replies.paperSensors, 2: replies.drawerPin }),
  status.paperStatus(replies.paperSensors),
  status
    .printerId({
      1: replies.idByte('Model ID', 0x40, 'STP-103III'),
      2: replies.typeId(0),
      3: replies.idByte('Feature ID', 0x62),
      ...IDENTITY_BLOCKS,
      69: pageReply(),
    })
    .allow({ n: '1-69' }),
  status
    .automaticStatus(automatic, [])
    .is({ remark: 'On a serial port the status comes every second, changed or not.' }),
];

export const bixolon: Profile = {
  name: 'bixolon-stp-103iii',
  title: 'Bixolon STP-103III',
  source: 'Bixolon STP-103III Command Manual, rev. 1.00',
  dialects: [dialect('Bixolon', COMMANDS)],
  model: MODEL,
  powerOn: powerOnSettings(MODEL),
  codePages: CODE_PAGES,
  unsolicited: [automatic, ...replies.UNPAIRED, ...UNPAIRED_BLOCKS],
  collisionRemedy: `${NO_SWITCH} It ignores them inside GS ( L function 112, so send images that way.`,
  identity: { maker: 'BIXOLON', model: 'STP-103III', firmware: 'V01.00' },
  recognisedBy: /STP-?103/i,
};
