// The Cashino CSN-A2 and the panel printers like it, which Adafruit and others sell for use with microcontrollers.
import * as barcodes from '../../commands/barcodes.js';
import * as charset from '../../commands/charset.js';
import * as feed from '../../commands/feed.js';
import * as images from '../../commands/images.js';
import * as layout from '../../commands/layout.js';
import * as mechanism from '../../commands/mechanism.js';
import * as status from '../../commands/status.js';
import * as text from '../../commands/text.js';
import * as replies from '../../replies/status.js';
import { family } from '../../spec/declare.js';
import { flag } from '../../spec/fields.js';
import { dialect, type Profile } from '../../spec/profile.js';
import { statusReply } from '../../spec/reply.js';
import { fontOf, type Model, powerOnSettings } from '../../spec/settings.js';
import { BASICS, FONT_A, FONT_B, inOneMemory } from '../basics.js';
import { chineseEncoding, declarationsOf } from '../clones/common.js';
import { epson } from '../epson/index.js';
import { undocumented } from '../hp/replies.js';
import { portable58 } from '../portable.js';
import { askStatus, feedToMark, markLength, OWN, ROW_BYTES, statusByte, WAKE_BYTE } from './extensions.js';

/** The portable printer numbers its pages the same way, and has a few more. */
const CODE_PAGES = Object.fromEntries(Object.entries(portable58.codePages).filter(([n]) => Number(n) <= 47));

const MODEL: Model = {
  dpi: 203,
  width: ROW_BYTES * 8,
  fonts: [FONT_A, FONT_B],
  lineSpacing: 30,
  unitsX: 203,
  unitsY: 203,
  pageHeight: 0,
  cutterGap: null,
};

const setup = family('setup');

const printMode = text.printMode
  .redefine('n', {
    bits: [
      flag(0, 'font', 'font B', 'font A'),
      flag(1, 'white on black'),
      flag(2, 'upside down'),
      flag(3, 'bold'),
      flag(4, 'double height'),
      flag(5, 'double width'),
      flag(6, 'struck through'),
    ],
  })
  .sets((values, context) => ({
    ...text.printMode.command.sets?.(values, context),
    underline: context.settings.underline,
    reverse: (values.n & 0x02) !== 0,
    upsideDown: (values.n & 0x04) !== 0,
  }));

const doubleWidth = (mnemonic: string, name: string, wideLine: boolean) =>
  family('text')(mnemonic, name)
    .u8('n', 'ignored', { meaning: () => '' })
    .sets(() => ({ wideLine }));

const toMark = (mnemonic: string, name: string) =>
  family('mechanism')(mnemonic, name).does(() => ({ type: 'return', feeds: 'if-pending' }));

const onBoard = (board: string) => ({ remark: `Only the ${board} board has it.` });

const paperStatus = statusReply('Paper status', replies.plainByte(replies.reports(0x0c, 'paperNearEnd')));

// The manual does not give the layout of the automatic status. It is taken to be the byte that `ESC v` gets.
const automatic = { ...statusByte, name: 'Automatic status', optional: true };

const COMMANDS = [
  ...BASICS,
  ...OWN,
  ...declarationsOf(epson, 'FS !', 'GS ( F'),
  ...declarationsOf(portable58, 'DC2 T', 'ESC 7'),
  feed.carriageReturn,
  toMark('FF', 'Print and feed to the black mark'),
  toMark('GS FF', 'Feed to the print start'),
  feedToMark,
  markLength,
  printMode,
  text.rotate,
  text.upsideDown,
  doubleWidth('ESC SO', 'Double width for this line', true),
  doubleWidth('ESC DC4', 'Single width', false),
  charset.codePage(CODE_PAGES),
  charset.nationalVariant().allow({ n: '0-15' }),
  charset.twoByteOn,
  charset.twoByteOff,
  chineseEncoding(),
  inOneMemory(charset.defineAnyCharacters),
  layout.tabStops(32),
  layout.characterSpacing,
  family('layout')('ESC B', 'Left margin in characters')
    .u8('n', 'margin', { allowed: '0-47', unit: 'characters' })
    .sets(({ n }, { settings, model }) => ({
      leftMargin: Math.min(model.width, n * fontOf(settings, model).width),
    })),
  images.band,
  images.raster.allow({ x: `1-${ROW_BYTES}`, y: '1-4095' }),
  inOneMemory(images.defineDownloaded),
  images.defineNvWithin(192, { withHeaders: true }),
  images.printNv,
  barcodes.moduleWidth,
  ...barcodes.standardSet(),
  mechanism.selectDevice,
  mechanism.pulse,
  mechanism.panelButtons,
  askStatus,
  status.drawerStatus(replies.drawerPin),
  // Adafruit's library asks old firmware with 0.
  status.status({ 0: paperStatus, 1: paperStatus }),
  family('status')('GS a', 'Automatic status')
    .u8('n', 'switches', {
      bits: [
        {
          ...flag(2, 'automatic status', 'automatic status on', 'automatic status off'),
          watches: ['paperOut'],
        },
        flag(5, 'RTS flow control'),
      ],
    })
    .sets(({ n }) => ({ automaticStatus: (n & 0x04) !== 0 }))
    .replies(({ n }) => (n & 0x04 ? automatic : undefined)),
  setup('FS C', 'Start counting received bytes').is(onBoard('CB65C')),
  setup('FS S', 'Send the count of received bytes').is(onBoard('CB65C')).replies(undocumented('Byte count')),
  setup('FS s', 'Save the print settings').is({ ...onBoard('XBLY'), writesNv: true }),
  setup('FS d', 'Load the factory settings').is({ ...onBoard('XBLY'), persists: true }),
];

export const csnA2: Profile = {
  name: 'csn-a2',
  title: 'Cashino CSN-A2 and similar panel printers',
  source: 'the CSN-A2 user manual',
  dialects: [dialect('Cashino', COMMANDS)],
  model: MODEL,
  powerOn: powerOnSettings(MODEL),
  codePages: CODE_PAGES,
  unsolicited: [automatic],
  wakeByte: WAKE_BYTE,
  // It has no real-time request, and reports the end of the paper to one that waits its turn.
  haltsOnlyToPrint: true,
  throughput: {
    speed: 60,
    // Just under 24 ms a row, the fastest pace that is known to work. At 4.6 ms, rows were lost.
    imageSpeed: 5.25,
    buffer: 256,
    source:
      'the CSN-A2 user manual, BoboTiG/thermalprinter#9, and the buffer that Adafruit’s library assumes',
  },
  identity: { maker: 'Cashino', model: 'CSN-A2' },
  recognisedBy: /\bCSN-?A2/i,
};
