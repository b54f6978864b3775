import { BARE_CODE39 } from '../commands/barcode-data.js';
import * as barcodes from '../commands/barcodes.js';
import * as charset from '../commands/charset.js';
import * as images from '../commands/images.js';
import * as layout from '../commands/layout.js';
import * as mechanism from '../commands/mechanism.js';
import * as page from '../commands/page.js';
import * as status from '../commands/status.js';
import { pdf417, qr } from '../commands/symbols.js';
import * as text from '../commands/text.js';
import { UNPAIRED_BLOCKS } from '../replies/blocks.js';
import * as replies from '../replies/status.js';
import type { Declaration } from '../spec/declare.js';
import { flag, type Values } from '../spec/fields.js';
import { dialect, type Profile } from '../spec/profile.js';
import { statusReply } from '../spec/reply.js';
import { type Model, powerOnSettings } from '../spec/settings.js';
import { COUNTRIES } from '../text/national.js';
import { BASICS, COUNTER_TOP, FIRST_PAGES, FONT_A, inOneMemory, NO_SWITCH } from './basics.js';

const CODE_PAGES = {
  ...FIRST_PAGES,
  17: 'CP866',
  18: 'CP852',
  19: 'CP858',
  21: 'CP862',
  22: 'CP864',
  24: 'Windows-1253',
  25: 'Windows-1254',
  26: 'Windows-1257',
  27: 'Windows-1256',
  28: 'Windows-1251',
  29: 'CP737',
  31: 'Thai-14',
  33: 'Windows-1255',
  34: 'Thai-11',
  36: 'CP855',
  37: 'CP857',
};

const MODEL: Model = {
  dpi: 180,
  width: 512,
  fonts: [FONT_A, { width: 8, height: 16 }],
  lineSpacing: 27,
  // The manual gives neither these units, nor the page height, nor the cutter's distance.
  unitsX: 180,
  unitsY: 180,
  pageHeight: 1662,
  cutterGap: 90,
};

const { CUTTER, UNRECOVERABLE, AUTO_RECOVERABLE, reports } = replies;
const automatic = replies.automatic([CUTTER, UNRECOVERABLE, AUTO_RECOVERABLE]);
const offlineCause = statusReply(
  'Offline cause',
  replies.realtimeByte(reports(0x04, 'coverOpen'), reports(0x08, 'feedButton'), reports(0x40, 'error')),
);

const errorStatus = replies.errorStatus(CUTTER, UNRECOVERABLE, {
  ...reports(0x40, 'autoRecoverableError', 'hot head, or cover opened while printing'),
  alsoSet: ({ coverOpen, stoppedPrinting }) => coverOpen && stoppedPrinting,
});

const columnsOnLine = ({ m, n }: Values<'m' | 'n'>) => Math.min(n, MODEL.width / (m & 1 ? 1 : 2));

/** The print area grows to hold it. */
const widening = <N extends string>(declaration: Declaration<N>) =>
  declaration.amend((action) => ({ ...action, area: 'widened' }));

const band = widening(images.bandOf(columnsOnLine)).is({
  needsProfile: true,
  excess: ({ m = 0, n = 0 }) => (n - columnsOnLine({ m, n })) * (m < 32 ? 1 : 3),
  remark: 'Columns beyond the end of the line are read as text and commands.',
});

const COMMANDS = [
  ...BASICS,
  ...COUNTER_TOP,
  text.font,
  text.bold.is({ onlyIn: 'standard' }),
  text.doubleStrike.is({ onlyIn: 'standard' }),
  text.rotate,
  text.smoothing,
  charset.codePage(CODE_PAGES),
  charset.nationalVariant({ ...COUNTRIES, 15: 'Slovenia and Croatia' }).allow({ n: '0-13,15' }),
  layout.tabStops(33, { rising: false }),
  layout.tab
    .is({ remark: 'Past the last stop it goes to the next line. With no stops it does nothing.' })
    .does(() => ({ type: 'tab', wraps: 'if-any-stop' })),
  layout.absolutePositionOrNextLine,
  layout.motionUnits,
  page.print,
  // The page area outlasts the page.
  page.printAndLeave.sets((_, { settings }) => page.switchedTo(false, settings)),
  page.areaOn(MODEL),
  page.relativePosition,
  page.eraseAll,
  band,
  widening(images.printDownloaded),
  images.raster,
  inOneMemory(images.defineDownloaded),
  inOneMemory(charset.defineCharacters),
  images.defineNvWithin(256).is({ spillsFrom: 2 }),
  images.printNv.is({ onlyIn: 'standard' }),
  barcodes.hriFont,
  barcodes.moduleWidth,
  ...barcodes.standardSet(),
  barcodes.terminated(4, BARE_CODE39),
  pdf417.columns,
  pdf417.rows,
  pdf417.module,
  pdf417.rowHeight,
  pdf417.level,
  pdf417.options,
  pdf417.store.erases([{ symbol: 'QR' }]).is({ remark: 'It erases the stored QR data.' }),
  pdf417.print,
  pdf417.size,
  qr.model,
  qr.module,
  qr.level,
  qr.store,
  qr.print,
  qr.size,
  mechanism.selectDevice.allow({ n: '1-3' }),
  mechanism.testPrint,
  mechanism.defineMacro.is({ onlyIn: 'standard' }),
  mechanism.cut
    .is({ lineStart: false })
    .redefine('m', { names: { 0: 'partial', 1: 'partial', 49: 'partial' } })
    .does(() => ({ type: 'cut', partial: true })),
  mechanism.feedAndCut.allow({ m: 66 }).is({ lineStart: false }),
  mechanism.cutI,
  mechanism.signalSensors,
  mechanism.stopSensors.redefine('n', {
    bits: [
      flag(0, 'near-end sensor', 'near-end sensor on', 'near-end sensor off'),
      flag(1, 'end sensor', 'end sensor on', 'end sensor off'),
    ],
  }),
  mechanism.panelButtons,
  status.realtimeStatus({
    1: replies.printerStatus(replies.DRAWER, replies.OFFLINE),
    2: offlineCause,
    3: errorStatus,
    4: replies.rollStatus,
  }),
  status.realtimeRecover,
  status.realtimePulse,
  status.status({ 1: replies.paperSensors, 2: replies.drawerPin }),
  status.printerId({
    1: replies.idByte('Model ID', 0x20, 'PP6000 series'),
    2: replies.typeId(0x02),
    3: replies.idByte('ROM version', 0x01),
  }),
  status.automaticStatus(automatic),
];

export const posiflex: Profile = {
  name: 'posiflex-aura',
  title: 'Posiflex Aura',
  source: 'Posiflex Aura Printer Series Command Manual, rev. 1.01',
  dialects: [dialect('Posiflex', COMMANDS)],
  model: MODEL,
  powerOn: powerOnSettings(MODEL),
  codePages: CODE_PAGES,
  unsolicited: [automatic, ...replies.UNPAIRED, ...UNPAIRED_BLOCKS],
  collisionRemedy: NO_SWITCH,
  identity: { maker: 'Posiflex', model: 'Aura' },
  recognisedBy: /posiflex|\baura\b|\bPP-?[6-9]\d00/i,
};
