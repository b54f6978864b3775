import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, temporaryFolder } from '../../support/cli.js';

test('profiles --json has a record for each, a database’s included', async () => {
  const path = join(temporaryFolder(), 'capabilities.json');
  writeFileSync(
    path,
    JSON.stringify({
      profiles: { Slim: { media: { width: { pixels: 360 } }, features: { qrCode: false } } },
    }),
  );
  const records = (await run(['profiles', '--json', '--profile-db', path])).records();
  const named = (wanted) => records.find(({ name }) => name === wanted);
  expect(named('portable-58')).toMatchObject({
    origin: 'manual',
    width: 384,
    cutter: false,
    has: expect.arrayContaining(['QR']),
  });
  expect(named('epson-tm-t88v')).toMatchObject({
    origin: 'model',
    fonts: [{ columns: 42 }, { columns: 56 }],
  });
  expect(named('cashino-csn-a2l')).toMatchObject({
    base: 'csn-a2',
    quirks: [{ command: 'ESC 7' }, { command: 'DC2 #' }],
    speed: 60,
    buffer: 256,
  });
  expect(named('Slim')).toMatchObject({ origin: 'database', width: 360, lacks: ['QR'] });
  expect(named('Slim')).not.toHaveProperty('has');
});

test('profiles lists them for people, or shows one', async () => {
  expect((await run(['profiles'])).stdout).toMatch(
    /^ {2}bixolon-stp-103iii +384 +32 +no +Bixolon STP-103III$/m,
  );
  expect((await run(['profiles', 'pos-5890'])).stdout).toMatch(/Cutter +no\n.*23 Windows-1251/s);
});

test('a built-in profile does not load the models', async () => {
  async function loadsModels(profile) {
    // V8's coverage report lists every script that was loaded.
    const folder = temporaryFolder();
    await run(['check', '--hex', '1b40', '--profile', profile], { env: { NODE_V8_COVERAGE: folder } });
    const { result } = JSON.parse(readFileSync(join(folder, readdirSync(folder)[0]), 'utf8'));
    return result.some(
      ({ url }) => url.startsWith('file:') && readFileSync(new URL(url), 'utf8').includes('printerModels'),
    );
  }
  expect([await loadsModels('Epson'), await loadsModels('pos-5890')]).toEqual([false, true]);
});
