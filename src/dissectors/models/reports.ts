// What users report of particular models. It holds for a model's entry in the library and in a database alike.
import type { Quirk } from '../spec/quirk.js';
import { hasMnemonic } from './derive-profile.js';
import type { ModelDescription } from './model-description.js';

/** `source` is that of the facts other than quirks, which name their own. */
type Report = Partial<Pick<ModelDescription, 'source' | 'width' | 'fonts' | 'lacks' | 'quirks'>>;

const RASTER_OF_48: Quirk = {
  command: 'GS v 0',
  when: { y: { multipleOf: 48 } },
  symptom: 'loses its place after the picture, so that what follows is missing or prints as garbage',
  workaround: 'Send the picture in parts of other heights, or add 8 white rows.',
  source: 'hennedo/escpos#22 and python-escpos/python-escpos#424, on the POS-5890K',
};

const printsPrefixed = (command: string): Quirk => ({
  command,
  effect: 'prints-command',
  workaround: 'Leave it out.',
  source: 'januslo/react-native-bluetooth-escpos-printer#195 and #88',
});

/** Each is matched against the maker and model. */
const REPORTS: readonly (readonly [RegExp, Report])[] = [
  [
    /POS-?5890/i,
    {
      source: 'mike42/escpos-php#49 and Klemen1337/node-thermal-printer#33',
      lacks: [hasMnemonic('GS ( L', 'GS 8 L')],
      quirks: [RASTER_OF_48],
    },
  ],
  [
    /NT-5890K/i,
    {
      quirks: [
        {
          command: 'ESC M',
          effect: 'resets-code-page',
          workaround: 'Send ESC t again after every ESC M.',
          source: 'python-escpos/python-escpos#729',
        },
      ],
    },
  ],
  [
    /ITPP047/i,
    {
      quirks: [
        {
          command: 'PDF417',
          effect: 'prints-parameters',
          symptom: 'prints pieces of the commands as text, and no symbol',
          workaround: 'Draw the symbol on the host and send it as an image, with GS v 0.',
          source: 'docs/COMMAND_COVERAGE.md in seemsindie/munbync',
        },
      ],
    },
  ],
  [/DPP-250/i, { quirks: [printsPrefixed('FS &'), printsPrefixed('FS .')] }],
  [/DPP-350/i, { source: 'DantSu/ESCPOS-ThermalPrinter-Android#273', lacks: [hasMnemonic('GS v 0')] }],
  [
    /TM-T88II$/i,
    {
      quirks: [
        {
          command: 'ESC M',
          when: { n: '48-49' },
          effect: 'prints-parameters',
          workaround: 'Leave it out. ESC ! selects the font too.',
          source: 'anastaciocintra/escpos-coffee#86',
        },
      ],
    },
  ],
  // The library gives it 48 columns.
  [
    /MPT-II$/i,
    {
      source: 'mtmsuhail/ESC-POS-USB-NET#59',
      width: 384,
      fonts: [{ number: 0 }, { number: 1 }, { number: 2 }],
    },
  ],
];

export function withReports(description: ModelDescription): ModelDescription {
  const title = `${description.maker} ${description.model}`;
  const report = REPORTS.find(([pattern]) => pattern.test(title))?.[1];
  return {
    ...description,
    ...report,
    source: [description.source, report?.source].filter(Boolean).join(', '),
    lacks: [...(description.lacks ?? []), ...(report?.lacks ?? [])],
  };
}
