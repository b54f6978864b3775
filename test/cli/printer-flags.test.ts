import { describe, expect, test } from 'vitest';
import { decode, loadProfile } from '../../src/index.js';
import { run } from '../support/cli.js';
import { bytes } from '../support/decode.js';

const NAMED = `> 1d 49 43\n< 5f ${Buffer.from('TM-T88V').toString('hex')} 00\n> 1b 40 54 65 61 0a\n`;

describe('a capture that names its printer', () => {
  test('is read as that printer under auto, which says why on standard error', async () => {
    const { stdout, stderr } = await run(['check', '-', '--profile', 'auto'], { input: NAMED });
    expect(stdout).toMatch(/^No errors or warnings in \d+ bytes under epson-tm-t88v/);
    expect(stderr).toContain('Taking the profile epson-tm-t88v, because the printer calls itself "TM-T88V".');
  });

  test('gets one line from check under another profile, which stays out of JSON', async () => {
    const check = (...flags) => run(['check', '-', ...flags], { input: NAMED });
    const [text, json, own] = await Promise.all([check(), check('--json'), check('--profile', 'TM-T88V')]);
    const line = 'The printer calls itself "TM-T88V": try --profile epson-tm-t88v.\n';
    expect(text.stdout).toContain(line);
    expect([json.stdout, json.stderr]).toEqual(['', `escpos-inspect: ${line}`]);
    expect(own.stdout).not.toContain('--profile');
  });
});

test.each([
  [['explain', 'cut', '--profile', 'auto'], 'explain has none'],
  [['tap', '--listen', '0', '--emulate', '--profile', 'auto'], 'the emulator has none'],
  [['check', '--hex', '0a', '--code-page', 'utf16'], '--code-page is "utf16". Give a code page such as'],
  [['check', '--hex', '0a', '--two-byte', 'CP437'], '"UTF-8" or off.'],
])('%j is refused', async (args, words) => {
  const { status, stderr } = await run(args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
});

describe("a printer's defaults", () => {
  test.each([
    ['epson', { codePage: 'cp866' }, '8aaee4a5', 'Кофе'],
    ['union', { twoByte: 'big5' }, 'a4a4a4e5', '中文'],
    ['epson', { twoByte: 'utf-8' }, 'c3a9', 'é'],
    ['portable-58', { twoByte: 'off' }, '8282', 'éé'],
    ['auto', { codePage: 'windows-1252' }, 'e9', 'é'],
    ['hp-engage-one', { codePage: 'CP866' }, '1f030701 1b40 8aaee4a5', 'Кофе'],
  ])('hold after ESC @ under %s with %j', async (name, options, source, text) => {
    const records = decode(bytes(`1b7402 1b40 ${source} 0a`), { profile: await loadProfile(name, options) });
    expect(records.find(({ kind }) => kind === 'text')).toMatchObject({ text });
  });

  test.each([
    ['union', '"Caf" e9 " cr" e8 "me" 0a', ['--code-page', 'Windows-1252']],
    ['portable-58', '1b7407 8aaee4a5 0a', ['--two-byte', 'off']],
  ])(
    'are named in the hint under %s, and the flag then clears the finding',
    async (profile, source, flag) => {
      const args = ['check', '--json', '--profile', profile, '--hex', bytes(source).toString('hex')];
      const [before, after] = await Promise.all([run(args), run([...args, ...flag])]);
      expect(before.records()[0].hint).toContain(`pass ${flag.join(' ')}.`);
      expect(after.records().filter(({ severity }) => severity !== 'note')).toEqual([]);
    },
  );
});
