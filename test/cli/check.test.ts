import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { SAMPLES } from '../../scripts/samples/samples.js';
import { run, sample } from '../support/cli.js';

const check = (hex, ...flags) => run(['check', '--hex', hex, ...flags]);

test.each([
  ['a healthy job', '1b 40', [], 0],
  ['an error', '1b 61 07', [], 1],
  ['an error, as JSON', '1b 61 07', ['--json'], 1],
  ['an error that is ignored', '1b 61 07', ['--ignore', 'range'], 0],
  ['a warning', '1b 7e', [], 0],
  ['a warning under --fail-on warning', '1b 7e', ['--fail-on', 'warning'], 1],
  ['a note under --fail-on warning', '12 54', ['--fail-on', 'warning'], 0],
])('the exit status for %s', async (_, hex, flags, status) => {
  expect((await check(hex, ...flags)).status).toBe(status);
});

test('groups repeats, puts the worst first and ends with one summary line', async () => {
  const { stdout } = await check(`1b 7e ${'1b 61 07 '.repeat(500)}`);
  expect(stdout).toMatch(
    /^error range 500 times, offsets 4, 7, .*\nwarning unknown-command offset 0\n.*\n500 errors, 1 warning in 1,502 bytes under union\.\n$/s,
  );
  expect(stdout.split('\n').length).toBeLessThan(12);
});

test('shows notes only when asked, but JSON always has them', async () => {
  const [quiet, notes, json] = await Promise.all([
    check('12 54'),
    check('12 54', '--notes'),
    check('12 54', '--json'),
  ]);
  expect(quiet.stdout).not.toContain('ambiguous');
  expect(notes.stdout).toContain('note ambiguous');
  expect(json.records()).toMatchObject([{ rule: 'rare-command' }, { kind: 'finding', rule: 'ambiguous' }]);
});

test('checks the other inputs when one cannot be read', async () => {
  const { status, stderr, records } = await run([
    'check',
    '--json',
    'missing.pcap',
    sample('size-ignored.hex'),
  ]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^escpos-inspect: .*missing\.pcap.*\n$/);
  expect(records()).toContainEqual(
    expect.objectContaining({ rule: 'range', input: sample('size-ignored.hex') }),
  );
});

describe('the samples', () => {
  const rows = [
    ...readFileSync(sample('README.md'), 'utf8').matchAll(/^\| `(.+?)` \|.*\|(?: `(.+)`)? \|$/gm),
  ];

  test('are those that the script makes and their README lists', () => {
    expect(rows.map(([, name]) => name)).toEqual(Object.keys(SAMPLES));
    for (const [name, content] of Object.entries(SAMPLES))
      expect(readFileSync(sample(name)).equals(Buffer.from(content)), name).toBe(true);
  });

  test.each(rows.map(([, name, rule]) => [name, rule]))(
    '%s shows %s and nothing else',
    async (name, rule) => {
      const { records } = await run(['check', '--json', sample(name)]);
      const loud = records().filter(({ severity }) => severity !== 'note');
      expect([...new Set(loud.map((finding) => finding.rule))]).toEqual(rule ? [rule] : []);
    },
  );
});
