// Expected values are from Munbyn's command list and from captures of the makers' setup tools.
import { expect, test } from 'vitest';
import { healthy } from '../checks/cases.js';
import { decode } from '../support/decode.js';
import { plain } from '../support/manual.js';

test.each([
  ['1b43 03 02 03', 'Kitchen alarm: 3 times, 100 ms each, buzzer and light'],
  ['1b39 05', 'EUC-KR'],
  ['1f1104', 'Self-test'],
  ['1e', 'Buzzer'],
  ['1f1b1f fc 010203 33', 'TSPL'],
  ['1f1b1f 93 1011121516171000', 'Self-test'],
  ['1f1b1f e0 1314 01 040203', 'Beep at a cut: on'],
  ['1f1b1f 111100', 'Factory reset'],
  ['1f1b1f 28 131404 00', 'DHCP: on'],
  ['1f1b1f 80 040506 66', 'Black mark sensor: off'],
  ['1f1b1f 81 040506 0960', '300 mm'],
  ['1f1b1f 19 0002', 'mileage'],
  ['1f69 c0a80164', 'IP address: 192.168.1.100'],
  ['1f2500 ffffff00', 'mask: 255.255.255.0'],
  ['1f4e 0a000005 0a000001 ff000000', '10.0.0.5, gateway 10.0.0.1, mask 255.0.0.0'],
  ['1f6244 01', 'DHCP: on'],
  ['1f6d 123456789abc', '12:34:56:78:9a:bc'],
  ['1f73 02 000101 0000000000', 'cutter on, buzzer off, drawer off'],
  ['1f7b75 01', 'virtual serial port'],
])('%s is %s', (source, words) => {
  const { sent, loud } = plain(`${source} 1b4500 "Tea"`, 'union');
  expect(sent).toHaveLength(3);
  expect(`${sent[0].name}: ${sent[0].summary}`).toContain(words);
  expect(loud).toEqual([]);
});

test.each(['a7 0102 55', '80 0102 55'])('the form 1f 1b 1f %s is left undecoded', (rest) => {
  const { sent, findings, loud } = decode(`1f1b1f ${rest} 1b40 "Tea" 0a`);
  expect(sent.map(({ mnemonic, kind }) => mnemonic ?? kind)).toEqual([
    'US ESC US',
    'unknown',
    'ESC @',
    'text',
    'LF',
  ]);
  expect(findings.map(({ rule }) => rule)).toContain('not-decoded');
  expect(loud).toEqual([]);
});

healthy([
  [
    'network settings, which are no line noise',
    '1f69 c0a80164 1f2500 ffffff00 1f2501 c0a80101 1f6d a801573bca60',
  ],
  ['base settings', '1f73 02 000001 0000000000 1f7200 1f7400'],
]);
