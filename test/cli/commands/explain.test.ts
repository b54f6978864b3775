import { expect, test } from 'vitest';
import { RULES } from '../../../src/analysis/rules.js';
import { run } from '../../support/cli.js';

test('explain joins its arguments, and a pipe gets plain text', async () => {
  const { status, stdout } = await run(['explain', 'GS', 'v', '0']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^GS v 0 {2}Raster image\n {2}Syntax +GS v 0 m xL xH yL yH d1…dk\n/);
  expect(stdout).toMatch(/1-48 +\[portable-58, Cashino\]/);
  expect(stdout).not.toMatch(/ $/m);
});

test('explain lists the rules, and shows one with what its example brings', async () => {
  const lines = (await run(['explain', 'rules'])).stdout.split('\n');
  expect(lines.slice(0, RULES.length).map((line) => line.split(' ')[0])).toEqual(
    RULES.map(({ name }) => name),
  );
  expect((await run(['explain', 'range'])).stdout).toMatch(
    /> 1b 61 07\n\n.*n = 7.*\n.*Fix: Send 0-2 or 48-50/,
  );
});

test('explain lists only a profile’s own commands', async () => {
  const { stdout } = await run(['explain', 'commands', '--profile', 'portable-58']);
  expect(stdout).toContain('Raster image');
  expect(stdout).not.toContain('GS V');
});

test.each([[[]], [['ESC', '~']]])('explain %j is refused in one line', async (topic) => {
  const { status, stdout, stderr } = await run(['explain', ...topic]);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^escpos-inspect: .*commands.*\n$/);
});
