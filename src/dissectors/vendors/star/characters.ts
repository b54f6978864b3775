// Code pages, Kanji and user-defined characters.
import { character, codePage as codePageOf } from '../../commands/charset.js';
import { inRows } from '../../commands/images.js';
import { family, isOn, type Names } from '../../spec/declare.js';
import { COUNTRIES } from '../../text/national.js';
import { counted, namesFrom, SWITCH, upTo } from './parameters.js';

const command = family('charset');

const numbered = (first: number, prefix: string, pages: readonly number[]): Names =>
  Object.fromEntries(pages.map((page, index) => [first + index, `${prefix}${page}`]));

export const CODE_PAGES: Names = {
  0: 'Star Normal',
  1: 'CP437',
  2: 'Star Katakana',
  ...numbered(3, 'CP', [437, 858, 852, 860, 861, 863, 865, 866, 855, 857, 862, 864, 737, 851, 869, 928]),
  ...numbered(19, 'CP', [772, 774, 874]),
  ...numbered(32, 'Windows-', [1252, 1250, 1251]),
  ...numbered(64, 'CP', [3840, 3841, 3843, 3844, 3845, 3846, 3847, 3848]),
  ...numbered(72, 'CP', [1001, 2001, 3001, 3002, 3011, 3012, 3021, 3041]),
  ...numbered(96, 'Thai-', [42, 11, 13, 14, 16, 17, 18]),
  255: 'user page',
};

export const PRNT_CODE_PAGES: Names = { ...CODE_PAGES, 110: 'TCVN-3', 111: 'TCVN-3 capitals', 128: 'UTF-8' };

export const codePage = (pages: Names) => codePageOf(pages).as('ESC GS t').is({ meaningVaries: undefined });

export const defineUserPage = counted(command('ESC GS =', 'Define the user page'), 12288, 'glyphs').is({
  writesNv: true,
  restarts: true,
});

/** The first fourteen are Epson's. */
const NATIONS: Names = {
  ...namesFrom(0, [...Object.values(COUNTRIES).slice(0, 14), 'Ireland']),
  64: 'Legal',
};

const national = command('ESC R', 'National characters')
  .u8('n', 'country', { names: NATIONS })
  .sets(({ n }) => {
    const country = NATIONS[n] ?? 'USA';
    // Software that chooses Korea is writing for the Korean model, which is always in two-byte mode.
    return { national: country, ...(country === 'Korea' && { twoByte: true, twoByteEncoding: 'EUC-KR' }) };
  });

const downloading = (name: string, c2: string) =>
  command('ESC &', name)
    .mode('c1', 'font', { allowed: '1,49', meaning: () => '' })
    .mode('c2', 'step', { allowed: c2, meaning: () => '' })
    .u8('n', 'code', { allowed: '32-127', meaning: character });

/** The printer stops reading at a bad first parameter, which is what becomes of ESC t in ESC/POS. */
const kanjiSpacing = (mnemonic: string, name: string) =>
  command(mnemonic, name)
    .mode(
      'n1',
      'left',
      upTo(7, (n) => `${n} dots on the left`),
    )
    .u8(
      'n2',
      'right',
      upTo(15, (n) => `${n} dots on the right`),
    );

export const CHARACTERS = [
  national,
  command('ESC RS R', 'Region').u8('n', 'region'),
  downloading('User character: define', '1,49')
    .pixels(() => 48)
    .does(({ n }, data) => ({
      type: 'defineCharacters',
      glyphs: [{ code: n, bitmap: inRows(12, 24, data) }],
    })),
  downloading('User character: delete', '0,48').does(({ n }) => ({ type: 'deleteCharacter', code: n })),
  command('ESC %', 'User-defined characters')
    .u8('n', 'switch', SWITCH)
    .sets(({ n }) => ({ userCharacters: isOn(n) })),
  command('ESC p', 'JIS Kanji on').is({ remark: 'On a printer without Kanji it selects the 14-dot pitch.' }),
  command('ESC q', 'JIS Kanji off'),
  // Only the Japanese models have it, and their single bytes are Katakana, with the rules of Epson's page.
  command('ESC $', 'Shift JIS')
    .u8('n', 'switch', SWITCH)
    .sets(({ n }) => ({
      twoByte: isOn(n),
      twoByteEncoding: 'Shift JIS',
      codePage: 'Katakana',
    })),
  kanjiSpacing('ESC s', 'Spacing of full-width Kanji'),
  kanjiSpacing('ESC t', 'Spacing of half-width Kanji'),
  command('ESC r', 'Define a Kanji')
    .u8('c1', 'first byte')
    .u8('c2', 'second byte')
    .pixels(() => 72),
];

const unicode = (fn: number, name: string) => command('ESC GS ) U', name).length().fn('fn', fn);

export const PRNT_CHARACTERS = [
  codePage(PRNT_CODE_PAGES).allow({ n: undefined }),
  national.allow({ n: undefined }),
  unicode(48, 'Unicode: UTF-8')
    .u8('m', 'switch', SWITCH)
    .sets(({ m }) => ({ utf8: isOn(m) })),
  unicode(64, 'Unicode: function 64')
    .is({ remark: 'Star’s own software sends 0 along with UTF-8. No source gives its meaning.' })
    .u8('m', 'value'),
  unicode(65, 'Unicode: order of the CJK fonts').data('order', () => 4, { content: 'numbers' }),
];
