// Expected values are from vivier/phomemo-tools and transcriptionstream/phomymo.
import { describe, expect, test } from 'vitest';
import { healthy, raster } from '../checks/cases.js';
import * as manual from '../support/manual.js';

const PICTURE = raster(2, 2, 'f00f 0ff0');

describe.each(['phomemo', 'union'])('under %s', (profile) => {
  healthy([
    ['an M02 job', `1b40 1b6101 1f110204 ${PICTURE} 1b6402 1f1108 1f110e 1f1107 1f1109`, profile],
    ['an M110 job', `1b4e0d05 1b4e040a 1f110a ${PICTURE} 1ff00500 1ff00300`, profile],
    ['an M04 job', `1f110206 1f113796 1f110b 1f113500 ${PICTURE} 1b6402`, profile],
    ['a D30 job', `1f112400 1b40 ${PICTURE}`, profile],
  ]);

  manual.testReplies(profile, [
    ['1f1108', '1a04 5a', 'battery 90%'],
    ['1f1108', '1a04 13', 'battery 19%'],
    ['1f1108', '1a04 a2', 'battery 5%'],
    ['1f1107', '1a07 010000', 'firmware "1.0.0"'],
    ['1f1111', '1a06 88', ['paperOut']],
    ['1f1112', '1a05 98', ['coverOpen']],
    ['1f1112', '1a05 99', []],
    ['1f1119', '1a0c 26', 'labels with marks'],
    ['1f1120', '1a0d "0200000000AB"', 'MAC address'],
  ]);

  test('answers that come together are told apart', () => {
    const { replies } = manual.plain(['> 1f1109 1f1111', '< 1a08 "Q001E0123456789" 1a0688'], profile);
    expect(replies).toMatchObject([
      { answers: 0, text: 'Q001E0123456789' },
      { answers: 3, status: { paperOut: true } },
    ]);
  });

  test('a function that is not known is not guessed at', () => {
    const { findings, loud } = manual.plain('1f1155 0102 1b40', profile);
    expect(findings.map(({ rule }) => rule)).toContain('not-decoded');
    expect(loud).toEqual([]);
  });
});

healthy([['a message that nobody asked for', [`> ${PICTURE}`, '< 1a0f0c'], 'phomemo']]);
