// Expected values are from Sunmi's two sample programs. The encoded text is from iconv.
import { describe, expect, test } from 'vitest';
import { faults, healthy, mends } from '../checks/cases.js';
import * as manual from '../support/manual.js';

const { actionOf, plain } = manual;
const THANKS = {
  gb: 'd0bbd0bbbbddb9cb',
  big5: 'c577aaefa5fac17b 20 c1c2c1c2b466c555',
  korean: 'b0a8bbe7c7d5b4cfb4d9',
  utf8: 'e8b0a2e8b0a2e683a0e9a1be',
};
const setting = (which, value) => `1d2845 0300 06 ${which} ${value}`;

describe('built-in printers', () => {
  test.each([
    ['', THANKS.gb, '谢谢惠顾'],
    ['1c4301', THANKS.big5, '歡迎光臨 謝謝惠顧'],
    ['1c4302', THANKS.korean, '감사합니다'],
    ['1c43ff', THANKS.utf8, '谢谢惠顾'],
    ['1c43ff 1c4300', THANKS.gb, '谢谢惠顾'],
    ['1c2e 1b7415', 'a1', 'ก'],
    ['1c2e 1b740f', 'd9', 'Ω'],
  ])('after "%s", %s is %s', (before, source, text) => {
    expect(plain(`1b40 ${before} ${source} 0a`, 'sunmi')).toMatchObject({ text, loud: [] });
  });

  test('the density is sent high byte first', () => {
    expect(plain('1d2845 0400 05 05 0064', 'sunmi').sent[0].summary).toBe('100');
  });

  test.each(['sunmi', 'union'])('%s opens the drawer and prints the self-test', (profile) => {
    expect(actionOf('1014 000000', profile).type).toBe('pulse');
    expect(actionOf('1f1b1f53', profile).type).toBe('testPage');
  });

  healthy([
    ['UTF-8 under the union, with no FS &', `1b40 1c43ff 1b2130 ${THANKS.utf8} 0a`],
    ['Chinese enlarged by ESC !', `1b40 1b2130 ${THANKS.gb} 0a`, 'sunmi'],
    ['a page that it lacks, before plain text', '1b40 1b7406 "Tea" 0a', 'sunmi'],
    ['labels', '1c284c 0200 4331 "Tea" 0a 1c284c 0200 4231', 'sunmi'],
    ['a UTF-8 character that is cut short', '1b40 1c43ff "Caf" c3 0a', 'sunmi'],
    ['Big5 on a printer that cannot choose', `1b40 ${THANKS.big5} 0a`, 'portable-58'],
  ]);
  mends('utf8-text', [
    ['by UTF-8 mode', `1b40 ${THANKS.utf8} 0a`, `1b40 1c43ff ${THANKS.utf8} 0a`, 'sunmi'],
    ['by two-byte mode', `1c2e ${THANKS.utf8} 0a`, `1c2e 1c26 ${THANKS.gb} 0a`, 'sunmi'],
    ['by ESC 9', `1c26 ${THANKS.utf8} 0a`, `1c26 1b3901 ${THANKS.utf8} 0a`, 'csn-a2'],
  ]);
  mends('code-page', [
    ['Big5', `1b40 ${THANKS.big5} 0a`, `1b40 1c4301 ${THANKS.big5} 0a`, 'sunmi'],
    ['Korean', `1b40 ${THANKS.korean} 0a`, `1b40 1c4302 ${THANKS.korean} 0a`, 'sunmi'],
    ['GB18030 after FS .', `1c2e ${THANKS.gb} 0a`, `1c2e 1c26 ${THANKS.gb} 0a`, 'sunmi'],
    ['GB18030 in UTF-8 mode', `1c43ff ${THANKS.gb} 0a`, `1c43ff ${THANKS.utf8} 0a`],
    [
      'a code page in UTF-8 mode',
      '1c43ff "Cr" e8 "me br" fb "l" e9 "e" 0a',
      '1c43ff "Cr" c3a8 "me br" c3bb "l" c3a9 "e" 0a',
      'sunmi',
    ],
  ]);
  faults('utf8-text', [
    ['names the command', `1b40 ${THANKS.utf8} 0a`, /FS C 255 \(1c 43 ff\)/, 'sunmi'],
    ['offers no UTF-8 mode that few printers have', '"Cr" c3a8 "me" 0a', /is 8a\.$/, 'epson'],
  ]);
});

describe('cloud printers', () => {
  const profile = 'sunmi-cloud';

  test.each([
    ['', THANKS.utf8, '谢谢惠顾'],
    [setting('03', '00'), THANKS.gb, '谢谢惠顾'],
    [setting('03', '00') + setting('01', '15'), THANKS.korean, '감사합니다'],
    [setting('03', '00') + setting('01', '80'), '82', 'é'],
  ])('after "%s", %s is %s', (before, source, text) => {
    expect(plain(`1b40 ${before} ${source} 0a`, profile)).toMatchObject({ text, loud: [] });
  });

  test.each([
    [setting('0b', '18'), 'CJK characters: 24 dots'],
    [setting('14', '81'), 'Latin characters: custom font 1'],
    ['1d2845 0200 10 03', 'cutter: never'],
    ['1d2845 0200 08 96', 'speed: 150'],
  ])('%s is %s', (source, words) => {
    const [{ name, summary }] = plain(source, profile).sent;
    expect(`${name}: ${summary}`).toContain(words);
  });

  test('CODE128 may come with a code set or without', () => {
    expect(actionOf('1d6b49 03 "A-1"', profile).syntax).toBe('plain');
    expect(actionOf('1d6b49 03 "{B1"', profile).syntax).toBe('braces');
  });

  healthy([
    ['settings that are answered by nothing', ['> 1d2845 0200 10 01 100401', '< 12'], profile],
    ['a QR code of model 0', '1d286b 0400 3141 0000 1d286b 0400 3150 30 "x" 1d286b 0300 315130', profile],
    ['density, speed and cutter under the union', '1d2845 0200 07 64 1d2845 0200 08 96 1d2845 0200 10 00'],
    ['UTF-8 under the union', `${setting('03', '01')} ${THANKS.utf8} 0a 1d2854 0100 04`],
  ]);
  mends('utf8-text', [
    [
      'by its own switch',
      `${setting('03', '00')} ${THANKS.utf8} 0a`,
      `${setting('03', '00')} ${setting('03', '01')} ${THANKS.utf8} 0a`,
      profile,
    ],
  ]);
});

test('under the union, FS C 0 leaves Chinese text as it is', () => {
  expect(plain(`1b40 1c26 1c4300 ${THANKS.gb} 0a`, 'union').text).toBe('谢谢惠顾');
});
