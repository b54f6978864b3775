// Prints the test sheet on an emulated printer, answers from the paper, and compares the profile that results.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { allProfiles, loadProfile } from '../../../src/analysis/profiles.js';
import { interview, noAnswers } from '../../../src/analysis/test-sheet/interview.js';
import { numberingsOf } from '../../../src/analysis/test-sheet/known-pages.js';
import { profileFileOf, profileKeysOf } from '../../../src/analysis/test-sheet/profile-file.js';
import { TEST_SHEET } from '../../../src/analysis/test-sheet/sheet.js';
import { paperOf, readerOf } from '../../support/sheet-reader.js';
import { bytes } from '../../support/decode.js';

export const SHEET = Buffer.concat(TEST_SHEET.map((line) => line.bytes));

const PROFILES = await allProfiles();

/** Every built-in printer that takes ESC/POS. */
export const PRINTERS = PROFILES.filter(
  ({ name, languages, powerOn }) => name !== 'union' && !languages && powerOn.selected,
);

/** With SHEET_PRINTERS=all, every one of them is tried, which takes a minute. */
export const TRIED =
  process.env.SHEET_PRINTERS === 'all'
    ? PRINTERS.map(({ name }) => name)
    : [
        ...['epson-tm-t88v', 'epson-tm-u220', 'pos-5890', 'portable-58', 'sunmi-cloud'],
        ...['bixolon-stp-103iii', 'posiflex-aura', 'hp-engage-one'],
      ];

export async function profileFrom(text) {
  const folder = mkdtempSync(join(tmpdir(), 'escpos-sheet-'));
  try {
    writeFileSync(join(folder, 'printer.json'), typeof text === 'string' ? text : JSON.stringify(text));
    return await loadProfile(join(folder, 'printer.json'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** `change` may put another answer in the place of the reader's. */
export async function answerSheet(
  printer,
  change: (answer: string, prompt: string) => string = (answer) => answer,
) {
  const reader = readerOf(paperOf(SHEET, printer));
  const answers = noAnswers();
  const prompts = [];
  const ask = async ({ text, prompt, read }) => {
    prompts.push(prompt);
    const typed = change(reader([...text, prompt].join('\n')), prompt);
    if (typed === '?') return undefined;
    const value = read(typed);
    if (value === undefined) throw new Error(`"${typed}" was refused for: ${prompt}`);
    return value;
  };
  await interview(ask, answers, numberingsOf(PROFILES));
  const keys = profileKeysOf(answers);
  return { keys, prompts, profile: await profileFrom(profileFileOf(keys)) };
}

const stored = (cn, data) =>
  `1d286b ${(data.length + 3).toString(16).padStart(2, '0')}00 ${cn} 5030 "${data}" 1d286b 0300 ${cn} 5130`;

/** Jobs from Epson's reference, with other data, sizes and forms than the sheet's. */
const JOBS = {
  'ESC * 1': '1b2a 01 4000 55*64',
  'ESC * 32': '1b2a 20 2800 55*120',
  'GS v 0': '1d7630 00 0500 2800 55*200',
  'GS ( L': '1d284c 3200 3070 30 0101 31 2800 0800 55*40 1d284c 0200 3032',
  'GS 8 L': '1d384c 32000000 3070 30 0101 31 2800 0800 55*40 1d384c 02000000 3032',
  'UPC-A': '1d6b 41 0b "01234567890"',
  'UPC-E': '1d6b 42 0b "01230000045"',
  'EAN-13': '1d6b 43 0c "590123412345"',
  'EAN-8': '1d6b 44 07 "5512345"',
  CODE39: '1d6b 45 02 "AB"',
  ITF: '1d6b 46 04 "9876"',
  CODABAR: '1d6b 47 04 "B77C"',
  CODE93: '1d6b 48 02 "AB"',
  CODE128: '1d6b 49 04 "{AXY"',
  'GS k 74': '1d6b 4a 06 "(21)77"',
  'GS k 75': '1d6b 4b 0d "0950123456789"',
  'GS k 76': '1d6b 4c 0d "0950123456789"',
  'GS k 77': '1d6b 4d 0d "0950123456789"',
  'GS k 78': '1d6b 4e 06 "(21)77"',
  'GS k 79': '1d6b 4f 02 "AB"',
  PDF417: stored('30', 'Hello'),
  QR: stored('31', 'Hello'),
  MaxiCode: `1d286b 0300 32 4134 ${stored('32', 'Hello')}`,
  'DataBar 2D': stored('33', 'H0950123456789'),
  Composite: stored('34', '1A(21)77'),
  Aztec: stored('35', 'Hello'),
  DataMatrix: stored('36', 'Hello'),
  'ESC Z': '1d5a 02 1b5a 00 4d 04 0500 "Hello"',
  'GS k 97': '1d6b 61 00 02 0500 "Hello"',
};

const HIGH_BYTES = Buffer.from(Array.from({ length: 128 }, (_, index) => 128 + index));

/** What a printer does, as far as the sheet sets out to learn it. */
function behaviourOf(profile) {
  const linesOf = (job) => paperOf(job, profile).lines;
  const textOf = (...job) =>
    linesOf(Buffer.concat([...job, bytes('0a')]))
      .map(({ text }) => text)
      .join('');
  const has = (job, kind) => linesOf(bytes(job)).some(({ kinds }) => kinds.some((each) => kind.test(each)));
  const columns = ['', '1b2100', '1b2101', '1b4d02', '1b4d03', '1b4d04'].map(
    (font) => linesOf(bytes(`${font} "x"*120 0a`))[0]?.text.length,
  );
  // A number is selected after page 2, so that one which is ignored differs from one for page 0.
  const pageOf = (number) =>
    textOf(bytes('1c2e 0a "|" 1b7402 1b74'), Buffer.of(number), HIGH_BYTES).split('|').at(-1);
  return {
    width: profile.model.width,
    columns: columns.join(),
    cutter: has('"x" 0a*8 1d5642 00', /cut/),
    'text at power-on': textOf(bytes('b0a1 c4e3 d5fd')),
    ...Object.fromEntries(Array.from({ length: 96 }, (_, number) => [`page ${number}`, pageOf(number)])),
    ...Object.fromEntries(
      Object.entries(JOBS).map(([name, job]) => [name, has(`1d7702 ${job} 0a`, /image|symbol|unknown/)]),
    ),
  };
}

/** The things that two profiles do differently. */
export function differences(one, other) {
  const [first, second] = [one, other].map(behaviourOf);
  return Object.keys(first).filter((key) => first[key] !== second[key]);
}
