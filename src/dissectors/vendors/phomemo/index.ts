// Phomemo's pocket and label printers have no public manual. This is what vivier/phomemo-tools and
// transcriptionstream/phomymo send and get back. Both send only pictures.
import { hexByte } from '../../../common/format.js';
import * as feed from '../../commands/feed.js';
import * as images from '../../commands/images.js';
import * as layout from '../../commands/layout.js';
import * as mechanism from '../../commands/mechanism.js';
import { mnemonicOf } from '../../spec/ascii.js';
import type { Family } from '../../spec/command.js';
import { family } from '../../spec/declare.js';
import { dialect, type Profile } from '../../spec/profile.js';
import { type Model, powerOnSettings } from '../../spec/settings.js';
import { FONT_A } from '../basics.js';
import { declarationsOf } from '../clones/common.js';
import { startOrEndJob } from '../clones/peripage.js';
import { portable58 } from '../portable.js';
import { ANSWERS, MEDIA, printState } from './replies.js';

const setup = family('setup');
const item = (n: number, name: string, kind: Family = 'setup') =>
  family(kind)(mnemonicOf([0x1f, 0x11, n]), `Phomemo: ${name}`);
const LEVEL = { meaning: (n: number) => `level ${n}` };
const unexplained = (n: number) => item(n, 'start-up').is({ remark: 'Its meaning is not known.' });

const OWN = [
  setup('US DC1', 'Phomemo command')
    .is({ openEnded: true })
    .u8('fn', 'function', { meaning: (fn) => `function ${hexByte(fn)}, not decoded` }),
  item(0x02, 'density').u8('n', 'density', LEVEL),
  item(0x35, 'compression').u8('n', 'method', { names: ['none', 'LZO'] }),
  item(0x37, 'heat').u8('n', 'heat', LEVEL),
  ...Object.entries(MEDIA).map(([n, media]) => item(Number(n), media)),
  ...ANSWERS.map(([n, about, reply]) => item(n, `ask for the ${about}`, 'status').replies(reply)),
  unexplained(0x13),
  unexplained(0x38),
  unexplained(0x24).u8('n', 'value'),
  setup('ESC N CR', 'Phomemo: speed').u8('n', 'speed', { ...LEVEL, allowed: '1-5' }),
  setup('ESC N EOT', 'Phomemo: density').u8('n', 'density', { ...LEVEL, allowed: '1-15' }),
  ...['ENQ', 'ETX'].map((step) => setup(`US 0xF0 ${step} NUL`, 'Phomemo: end of the job')),
];

export const phomemoExtensions = dialect('Phomemo', OWN);

/** The M02, T02 and M110. The font stands in for one that these printers may not have. */
const MODEL: Model = {
  dpi: 203,
  width: 384,
  fonts: [FONT_A],
  lineSpacing: 30,
  unitsX: 203,
  unitsY: 203,
  pageHeight: 0,
  cutterGap: null,
};

const COMMANDS = [
  ...OWN,
  mechanism.initialise,
  feed.lineFeed,
  feed.feedLines,
  feed.feedUnits,
  layout.justify,
  layout.lineSpacing,
  images.raster,
  ...declarationsOf(portable58, 'ESC 7'),
  setup('GS |', 'Print density').u8('n', 'density', LEVEL),
  startOrEndJob,
];

export const phomemo: Profile = {
  name: 'phomemo',
  title: 'Phomemo M02, T02 and M110',
  source: 'what two open-source drivers send',
  dialects: [dialect('Phomemo', COMMANDS)],
  model: MODEL,
  powerOn: powerOnSettings(MODEL),
  codePages: {},
  unsolicited: [printState],
  // It has no real-time request, and reports its paper and cover to ones that wait their turn.
  haltsOnlyToPrint: true,
  mayHave: () => true,
  identity: { maker: 'Phomemo', model: 'M02' },
  recognisedBy: /phomemo/i,
};
