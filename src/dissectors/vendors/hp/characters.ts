// HP's commands for code pages, user-defined characters and downloaded fonts.
import * as charset from '../../commands/charset.js';
import type { Traits } from '../../spec/command.js';
import { family, type Names } from '../../spec/declare.js';
import { configuring, savingForRestart } from '../../spec/state.js';
import * as replies from './flash-replies.js';

const characters = family('charset');

export const CODE_PAGES: Names = {
  0: 'CP437',
  1: 'CP850',
  2: 'CP852',
  3: 'CP860',
  4: 'CP863',
  5: 'CP865',
  6: 'CP858',
  7: 'CP866',
  8: 'Windows-1252',
  9: 'CP862',
  10: 'CP737',
  11: 'CP874',
  12: 'CP857',
  13: 'Windows-1251',
  14: 'Windows-1255',
  15: 'KZ-1048',
  16: 'Windows-1256',
  17: 'Windows-1250',
  18: 'ISO-8859-1',
  19: 'ISO-8859-2',
  20: 'ISO-8859-9',
  21: 'ISO-8859-15',
  22: 'CP864',
  23: 'CP720',
  24: 'Windows-1254',
  25: 'ISO-8859-6',
  26: 'Katakana',
  27: 'CP775',
  28: 'Windows-1257',
  29: 'ISO-8859-4',
  30: 'Windows-1253',
  253: 'UTF-8',
  254: 'UTF-8',
};

export const codePages = (pages: Names) => [
  charset.codePage(pages),
  charset.codePage(pages).as('ESC R').named('Code page (ESC R)'),
];

const GLYPH_LIMITS = { c1: '32-255', c2: '32-255', x: '1-16' };
const STORES_GLYPHS: Traits = { persists: (_, { charactersInFlash }) => charactersInFlash };

export const copyResident = characters('ESC :', 'Copy the resident characters to RAM')
  .u8('n1', 'fixed', { allowed: [0, 48] })
  .u8('n2', 'fixed', { allowed: [0, 48] })
  .u8('n3', 'fixed', { allowed: [0, 48] });

const USER_DEFINED = [
  charset.userCharacters
    .redefine('n', { names: ['CP437', 'user-defined', 'CP850'] })
    .sets(({ n }) => ({ userCharacters: n === 1, ...(n !== 1 && { codePage: n ? 'CP850' : 'CP437' }) })),
  charset.defineAnyCharacters.is(STORES_GLYPHS).allow(GLYPH_LIMITS),
  characters('US &', 'Define tall characters')
    .is(STORES_GLYPHS)
    .u8('s', 'height', { allowed: '8,16,24,32,40,48,56,64', unit: 'dots' })
    .u8('c1', 'first', { meaning: charset.character })
    .u8('c2', 'last', { meaning: charset.character })
    .require('c2', 'c2 is not below c1', ({ c1, c2 }) => c2 >= c1)
    .repeat(
      'glyph',
      ({ c1, c2 }) => c2 - c1 + 1,
      (glyph) =>
        glyph
          .u8('x', 'width', { role: 'sizeInDots', unit: 'dots' })
          .pixels(({ x, s }) => x * Math.ceil(s / 8)),
    )
    .allow(GLYPH_LIMITS)
    .summary(({ c1, c2 }) => `${charset.character(c1)} to ${charset.character(c2)}`)
    .does(({ c1, s }, _, blocks) => charset.glyphsOf(c1, s, blocks)),
  charset.deleteCharacter.allow({ n: '32-255' }),
  copyResident,
  characters('US i', 'User-defined character set')
    .is({ persists: ({ n = 0 }) => n >= 0x80 })
    .u8('n', 'set', {
      meaning: (n) => `set ${n & 0x7f}${n & 0x80 ? ', also at power-on' : ''}`,
    }),
];

const TWO_BYTE_FONTS: Names = { 0xc3: 'Big5', 0xd3: 'GBK', 0xcb: 'Shift JIS', 0xce: 'EUC-KR' };
const fontName = (id: number) => TWO_BYTE_FONTS[id] ?? `font ${id}`;
const FONT_ID = { meaning: (id: number) => (id ? fontName(id) : 'no two-byte font') };
const STYLE = { meaning: (style: number) => `style ${style}` };

const FONTS = [
  characters('GS 0xF0 SOH', 'Two-byte font')
    .u8('n', 'font ID', { ...FONT_ID, allowed: '0,128-255' })
    .sets(({ n }) => (n ? { twoByte: true, twoByteEncoding: fontName(n) } : { twoByte: false })),
  characters('GS 0xF0 STX', 'Font style').u8('n', 'style', STYLE),
  characters('GS 0xF0 ETX', 'Keep this font at power-on')
    .is({ persists: true })
    .sets((_, { settings }) =>
      savingForRestart({ twoByte: settings.twoByte, twoByteEncoding: settings.twoByteEncoding }, settings),
    ),
  characters('GS 0xF0 DLE', 'Permanent font lock')
    .u8('n', 'lock', { names: ['locked', 'unlocked'] })
    .sets(({ n }, { settings }) => configuring({ fontsUnlocked: [n] }, settings)),
  characters('GS 0xF0 SP', 'Ask for a font CRC').u8('n', 'font ID', FONT_ID).replies(replies.crc),
  characters('GS 0xF0 !', 'Ask for a font style CRC')
    .u8('n', 'font ID', FONT_ID)
    .u8('m', 'style', STYLE)
    .replies(replies.crc),
  characters('GS 0xF0 0x80', 'Download a font')
    .is({ openEnded: true, persists: true })
    .replies(replies.verdict),
  characters('GS 0xF0 0xC0', 'Print the font list')
    .fixed('n', 2)
    .does(() => ({ type: 'testPage' })),
];

export const CHARACTERS = [...codePages(CODE_PAGES), ...USER_DEFINED, ...FONTS];
