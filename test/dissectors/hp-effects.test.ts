// What the HP Engage One's commands do, with the worked examples of its programming guide.
import { describe, expect, test } from 'vitest';
import { decode } from '../support/decode.js';

const NATIVE = 'hp-engage-one';
const A793 = 'hp-engage-one-a793';
const LEGACY = 'hp-engage-one-legacy';

function settingsAfter(source: string, profile = NATIVE) {
  const last = decode(`${source} "Z"`, { profile }).items.at(-1);
  return last?.kind === 'text' ? last.settings : undefined;
}

function lastCommand(source: string, profile = NATIVE) {
  return decode(source, { profile }).items.findLast((item) => item.kind === 'command');
}

describe('settings', () => {
  test.each([
    ['at power-on', '', { lineSpacing: 27, barcodeHeight: 216, barcodeModule: 3, codePage: 'CP437' }],
    ['of symbols at power-on', '', { pdf417Columns: 7, pdf417RowHeight: 10 / 3, dataBarModule: 3 }],
    ['of the page at power-on', '', { pageArea: { x: 0, y: 0, width: 576, height: 576 } }],
    ['a margin of one inch', '1d4c cb00', { leftMargin: 203 }],
    ['a margin of two inches', '1d4c 9601', { leftMargin: 406 }],
    ['a width of one inch', '1d57 cb00', { areaWidth: 203 }],
    ['a width of two inches', '1d57 9601', { areaWidth: 406 }],
    ['no extra rows', '1600', { lineSpacing: 24 }],
    ['16 extra rows', '1610', { lineSpacing: 40 }],
    ['a sixth of an inch', '1b32', { lineSpacing: 34 }],
    ['line spacing in 1/406 inch', '1b33 78', { lineSpacing: 60 }],
    ['line spacing in the unit of GS P', '1d50 001d 1b33 0a', { lineSpacing: 70 }],
    ['tabs in the pitch of the moment', '1b1601 1b44 0a14 00 1b1600', { tabs: [100, 200] }],
    ['double width', '12', { wideLine: true }],
    ['double width ends with the line', '12 0a', { wideLine: false }],
    ['DC3 ends both kinds of double width', '1b2120 12 13', { wideLine: false, widthScale: 1 }],
    ['ESC ! overrides DC2 and ESC G', '12 1b4701 1b2100', { wideLine: false, doubleStrike: false }],
    ['GS ! overrides DC2', '12 1d2120', { wideLine: false, widthScale: 3 }],
    ['counter-clockwise', '1b5601 1b12', { rotation: 270 }],
    ['ESC V ends it', '1b12 1b5600', { rotation: 0 }],
    ['ESC { ends it', '1b12 1b7b01', { rotation: 0, upsideDown: true }],
    ['ESC { keeps clockwise', '1b5601 1b7b01', { rotation: 90, upsideDown: true }],
    [
      'DLE clears styles',
      '1b2138 1b4901 1b6101 10',
      { bold: false, italic: false, heightScale: 1, align: 'left' },
    ],
    ['DLE keeps pitch and spacing', '1b1601 1608 10', { font: 1, lineSpacing: 32 }],
    ['subscript', '1f0501', { script: 'subscript' }],
    ['ESC % 1', '1b7407 1b2501', { userCharacters: true, codePage: 'CP866' }],
    ['ESC % 2', '1b2501 1b2502', { userCharacters: false, codePage: 'CP850' }],
    ['GS w 2 sizes PDF417', '1d7702', { barcodeModule: 2, pdf417Module: 2, pdf417RowHeight: 7 / 2 }],
    ['GS w 5 sizes PDF417', '1d7705', { pdf417Module: 5, pdf417RowHeight: 17 / 5 }],
    ['GS p', '1d70 01023a 08 02 0c', { pdf417Columns: 8, pdf417Module: 2, pdf417RowHeight: 6 }],
    ['ESC @ ends automatic status', '1d6101 1b40', { automaticStatus: false }],
    ['FS q restarts', '1b4501 1c71 01 0100 0100 55*8', { bold: false }],
  ])('%s', (_, source, expected) => {
    expect(settingsAfter(source)).toMatchObject(expected);
  });

  test('an empty list restores the tabs, every eight columns', () => {
    expect(settingsAfter('1b44 02 00 1b44 00')?.tabs.slice(0, 3)).toEqual([104, 208, 312]);
  });

  test.each([
    [A793, '02', '1b33 b4', { lineSpacing: 101 }],
    [A793, '02', '', { unitsY: 360 }],
    [A793, '02', '1b6107', { align: 'centre' }],
    [A793, '02', '1b7408', { codePage: 'CP850' }],
    [LEGACY, '03', '', { lineSpacing: 34 }],
    [LEGACY, '03', '1b33 78', { lineSpacing: 120 }],
    [LEGACY, '03', '1b7407 1b2502', { userCharacters: false, codePage: 'CP866' }],
  ])('%s, from the start or by US ETX BEL %s: %s', (profile, n, source, expected) => {
    expect(settingsAfter(source, profile)).toMatchObject(expected);
    expect(settingsAfter(`1f0307 ${n} ${source}`)).toMatchObject(expected);
  });

  test('a switch to native mode keeps the line spacing and takes its unit', () => {
    expect(settingsAfter('1f030700', LEGACY)).toMatchObject({ lineSpacing: 34 });
    expect(settingsAfter('1f030700 1b33 78', A793)).toMatchObject({ lineSpacing: 60, unitsY: 203 });
  });
});

describe('actions', () => {
  test.each([
    ['column 29', '1b24 1801', { type: 'move', relative: false, units: 280 }],
    ['two columns left', '1b5c ecff', { type: 'move', relative: true, units: -20 }],
    ['two columns right', '1b5c 1400', { type: 'move', relative: true, units: 20 }],
    ['ESC d 0 feeds one line', '1b6400', { type: 'feed', lines: 1 }],
    ['EM', '19', { type: 'cut', partial: false }],
    ['ESC i', '1b69', { type: 'cut', partial: false }],
    ['SUB', '1a', { type: 'cut', partial: true }],
    ['ESC m', '1b6d', { type: 'cut', partial: true }],
    ['an off time below the on time', '1b70 01 320a', { type: 'pulse', pin: 5, onMs: 100, offMs: 100 }],
    ['a repeated row', '1b2e 02 01 0001 ff', { type: 'image', x: 16, scaleY: 256 }],
    ['single density', '1b4b 0100 ff', { type: 'image', inline: true, scaleX: 2 }],
    ['a logo with a cut', '1d9b 01 05', { type: 'printImage', scaleX: 2, thenCut: true }],
    ['a logo without', '1d9b 00 00', { type: 'printImage', thenCut: false }],
  ])('%s', (_, source, action) => {
    expect(lastCommand(source)?.parsed.frame.action).toMatchObject(action);
  });

  test.each(['19', '1b69'])('%s cuts only partly in A793 emulation', (source) => {
    expect(lastCommand(source, A793)?.parsed.frame.action).toMatchObject({ type: 'cut', partial: true });
  });

  test.each([
    ['"A" 1b6101', NATIVE, undefined],
    ['"A" 1b6101', LEGACY, 'mid-line'],
    ['"A" 1d5600', NATIVE, undefined],
    ['"A" 1b12', NATIVE, 'mid-line'],
    ['"A" 1d4c 0100', NATIVE, 'mid-line'],
    ['"A" 1d6b04 "A" 00', NATIVE, 'mid-line'],
    ['"A" 0d 1b12', NATIVE, undefined],
    ['"A" 0d 1b7b01', LEGACY, 'mid-line'],
    ['1b4c 09', NATIVE, 'wrong-mode'],
    ['1b4c 1f74', NATIVE, 'wrong-mode'],
    ['1b4c 1b2e 00 01 0100 ff', NATIVE, 'wrong-mode'],
    ['1b4c 1d6bff01', NATIVE, 'wrong-mode'],
    ['1d24 0100', NATIVE, 'wrong-mode'],
    ['1b3d00 0a', NATIVE, 'deselected'],
  ])('in %s under %s the last command is ignored as %s', (source, profile, why) => {
    expect(lastCommand(source, profile)).toMatchObject({ ignored: why });
  });
});

describe('text', () => {
  /** For each page in the guide's order, a byte and its character in the published table of that page. */
  const PAGES = [
    '9b¢ 9bø 9bŤ 84ã 84Â af¤ d5€ 80А 80€ 80א 80Α a1ก 98İ c0А e0א 8dҚ',
    'c7ا 8cŚ a4¤ a1Ą d0Ğ a4€ b0٠ 9fا d0Ğ c7ا b1ｱ 80Ć c0Ą a2ĸ c1Α',
  ].flatMap((line) => line.split(' '));

  test.each(PAGES.map((sample, n) => [n, sample.slice(0, 2), sample.slice(2)] as const))(
    'page %i has %s as %s, by ESC t and by ESC R',
    (n, byte, character) => {
      for (const opcode of ['1b74', '1b52']) {
        const source = `${opcode} ${n.toString(16).padStart(2, '0')} ${byte}`;
        expect(decode(source, { profile: NATIVE }).text).toBe(character);
      }
    },
  );

  test.each([
    ['1b74fd c3a9', NATIVE, 'é'],
    ['1b52fe c3a9', NATIVE, 'é'],
    ['1df001c3 a4a4', NATIVE, '中'],
    ['1df001d3 d6d0', NATIVE, '中'],
    ['1df001cb 9286', NATIVE, '中'],
    ['1df001ce c7d1', NATIVE, '한'],
    ['1df001cb 1df00100 1df00200 9286', NATIVE, 'Æå'],
    ['1df00100 1c26 d6d0', 'union', '中'],
    ['1b5200 9b', A793, '¢'],
    ['1b5207 9b', A793, 'ø'],
    ['1b5202 "[" 9b', LEGACY, 'Ä¢'],
    ['1b5203 "#"', LEGACY, '£'],
    ['1b5209 "["', LEGACY, 'Æ'],
    ['1b7408 80', LEGACY, '€'],
  ])('%s under %s reads %s', (source, profile, text) => {
    expect(decode(source, { profile }).text).toBe(text);
  });
});

describe('the longer examples', () => {
  const QR_PRINT = '1d286b 0300 315130';

  test.each([
    ['QR data parsed automatically', ['1d286b 0300 3144 31', '1d286b 0d00 315030 "ST1-567890"', QR_PRINT]],
    [
      'QR data in blocks',
      [
        '1d286b 0300 3144 30',
        '1d286b 3100 315030 "ATEST1-./:,N1234567890,K" 9b9782719b958292 ",B0008T,E,S,T,"',
        QR_PRINT,
      ],
    ],
    [
      'three barcodes on a line',
      ['1b40', '1d6bff01', '1b6101', '1d6840', '1d7702', '1d4802'].concat(
        ['1d6b49 06 67272d2e2d2e', '1d6b49 07 67040506070809', '1d6b49 04 67010203'],
        '1d6bff00',
      ),
    ],
    ['a serial number', ['1d4940 20 "1234567890"', '1d4940 21 "1234567890"']],
    ['a tally', ['1d4940 80 "00010000"', '1d4940 81 "00010000"']],
    ['a flash allocation', ['1d228030', '1d228031 0200', '1d228033 ffff', '1d228040']],
  ])('%s', (_, commands) => {
    for (const profile of [NATIVE, 'union']) {
      const { sent, loud } = decode(commands.join(' '), { profile });
      expect(sent.map(({ kind }) => kind)).toEqual(commands.map(() => 'command'));
      expect(loud).toEqual([]);
    }
  });

  test('a font download, in which the host waits for each ACK', () => {
    const file = '8f03fe07*40';
    const steps = [
      `0 > 1df001cb 1df080 ${file}`,
      '1 < 06',
      `2 > 1df00201 1b2001 1b3330 1df080 ${file}`,
      '3 < 06',
    ];
    const { sent, replies, loud } = decode(steps, { profile: NATIVE });
    expect(sent.map(({ length }) => length)).toEqual([4, 3, 160, 4, 3, 3, 3, 160]);
    expect(replies).toMatchObject([{ answers: 4 }, { answers: 177 }]);
    expect(loud).toEqual([]);
  });
});

describe('real-time commands', () => {
  const inPixels = (sequence: string) => `1b2a 01 0500 ff ${sequence} ff 0a`;
  const SEQUENCES = ['100401', '100502', '1d0404', '1d0301', '1d05ff'];

  test.each(SEQUENCES)('%s is acted on in data, except between US z 1 and US z 0', (sequence) => {
    const image = inPixels(sequence);
    const { loud } = decode(`${image} 1f7a01 ${image} 1f7a00 ${image}`, { profile: NATIVE, checks: [] });
    expect(loud).toEqual(['realtime-collision@6 warning', 'realtime-collision@34 warning']);
  });

  test.each(['100405', '1d0400', '1d0303', '101401'])('%s is not', (sequence) => {
    expect(decode(inPixels(sequence), { profile: NATIVE }).findings).toEqual([]);
  });

  test('none is acted on inside FS q', () => {
    expect(decode('1c71 01 0100 0100 100401 1d05 ffffff', { profile: NATIVE }).loud).toEqual([]);
  });

  test('the GS forms are only a note under the union', () => {
    expect(decode(inPixels('1d0404'))).toMatchObject({ loud: [], notes: ['realtime-collision@6 note'] });
  });

  test.each([
    ['10', 0.09, 'DLE EOT'],
    ['10', 0.11, 'DLE'],
    ['1d', 0.11, 'GS EOT'],
  ])('%s, then 04 01 after %f s, is %s', (first, wait, mnemonic) => {
    const { sent } = decode([`0 > ${first}`, `${wait} > 0401`], { profile: NATIVE });
    expect(sent[0]).toMatchObject({ mnemonic });
  });
});
