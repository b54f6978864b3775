import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { configOf } from '../../../src/cli/tap/config.js';
import { ControlServer } from '../../../src/cli/tap/control.js';
import { filesOf, makeTapFolder, tapFolders, tapName } from '../../../src/cli/tap/folder.js';
import { removeOldLogs, TapLog } from '../../../src/cli/tap/log.js';
import { chooseTaps, stopTaps } from '../../../src/cli/tap/manage.js';
import { refuseTaken, resourcesOf } from '../../../src/cli/tap/resources.js';
import { runningTaps } from '../../../src/cli/tap/running-taps.js';
import { temporaryFolder } from '../../support/cli.js';
import { eventually } from '../../support/tap.js';

const unixTest = test.skipIf(process.platform === 'win32');
const entryOf = (pid, flags = {}) => ({
  pid,
  startedBy: pid - 1,
  since: new Date().toISOString(),
  summary: 'a tap',
  log: 'a.log',
  ...resourcesOf(configOf({ listen: '9100', ...flags })),
});

function ownFolder() {
  const folder = temporaryFolder();
  vi.stubEnv('ESCPOS_INSPECT_TAPS', folder);
  return folder;
}

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  process.exitCode = undefined;
});

test('--stop passes on the notices, is repeated to give up, and exits 1 if bytes were left', async () => {
  const said = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const stop = vi.fn();
  const server = new ControlServer({ state: vi.fn(), stop });
  onTestFinished(() => server.close());
  await server.open(filesOf(ownFolder(), tapName(new Date(), process.pid)), entryOf(7));
  const stopping = [stopTaps(true), stopTaps('7')];
  await eventually(() => expect(stop.mock.calls).toEqual([[false], [true]]));
  server.notice('Still delivering.');
  await server.close(1200);
  await Promise.all(stopping);
  expect(said.mock.calls.join('')).toMatch(/Still delivering[^]*Tap 7 has stopped, with 1,200 bytes not/);
  expect(process.exitCode).toBe(1);
});

test('the entry of a dead tap is removed, although another process has its pid', async () => {
  const folder = ownFolder();
  writeFileSync(
    filesOf(folder, tapName(new Date(0), process.pid)).entry,
    JSON.stringify(entryOf(process.pid)),
  );
  writeFileSync(join(folder, 'mine.json'), '{}');
  await expect(stopTaps(String(process.pid))).rejects.toThrow(/no tap of this user has the pid/);
  expect([await runningTaps(), readdirSync(folder)]).toEqual([[], ['mine.json']]);
});

test('--stop does not guess among several taps', () => {
  const taps = [10, 20].map((pid) => ({ entry: entryOf(pid) }));
  expect(() => chooseTaps(taps, true)).toThrow('Give --stop 10, 20 or all');
  expect(() => chooseTaps(taps, 'both')).toThrow('a pid or "all"');
  expect(chooseTaps(taps, 'all')).toEqual(taps);
  expect(chooseTaps(taps, '19')).toEqual([taps[1]]);
});

test.each([
  [{ listen: '0.0.0.0:9100' }, 'port 9100'],
  [{ listen: 'localhost:9100' }, 'port 9100'],
  [{ listen: '0', record: './till.pcapng' }, resolve('till.pcapng')],
  [{ serial: 'COM7' }, 'COM7'],
  [{ listen: '127.0.0.2:9100', to: 'COM8' }, undefined],
])('beside another tap, %j finds taken: %s', (flags, taken) => {
  const others = [{ entry: entryOf(7, { to: 'COM7', record: 'till.pcapng' }) }];
  const starting = expect(() => refuseTaken(resourcesOf(configOf(flags)), others));
  if (taken) starting.toThrow(`${taken} since`);
  else starting.not.toThrow();
});

unixTest('taps are kept at home, or else in a temporary folder that is private', () => {
  const [home, shared] = [temporaryFolder(), temporaryFolder()];
  const fallback = join(shared, `escpos-inspect-${process.getuid()}`);
  vi.stubEnv('ESCPOS_INSPECT_TAPS', undefined).stubEnv('TMPDIR', shared).stubEnv('HOME', home);
  mkdirSync(join(home, '.local/state/escpos-inspect'), { recursive: true, mode: 0o700 });
  mkdirSync(fallback, { mode: 0o700 });
  expect(tapFolders()).toEqual([join(home, '.local/state/escpos-inspect'), fallback]);
  vi.stubEnv('HOME', join(home, 'missing'));
  chmodSync(fallback, 0o777);
  expect([makeTapFolder(), tapFolders()]).toEqual([undefined, []]);
  symlinkSync(home, join(shared, 'link'));
  vi.stubEnv('ESCPOS_INSPECT_TAPS', join(shared, 'link'));
  expect(makeTapFolder()).toBeUndefined();
});

test('a log keeps its newest lines in two bounded files, and counts what came too fast', async () => {
  const path = join(temporaryFolder(), 'tap.log');
  const log = new TapLog(2000);
  log.open(path);
  for (let line = 0; line < 200; line++) {
    log.add(`Notice ${line}\x1b`);
    await log.flushed();
  }
  for (let line = 0; line < 1000; line++) log.add('Flood');
  await log.flushed();
  for (const file of [path, `${path}.1`]) expect(statSync(file).size).toBeLessThanOrEqual(2000);
  const text = readFileSync(`${path}.1`, 'utf8') + readFileSync(path, 'utf8');
  expect(text).toContain('Notice 199\\x1b\n');
  expect(text.match(/Flood/g).length + Number(/(\d+) more messages/.exec(text)[1])).toBe(1000);
});

test('only the oldest logs of taps that have ended are deleted', async () => {
  const folder = temporaryFolder();
  const kept = ['20260101-000000-1.json', '20260101-000000-1.log', '20260103-000000-3.log', 'mine.log'];
  for (const name of [...kept, '20260102-000000-2.log', '20260102-000000-2.log.1'])
    writeFileSync(join(folder, name), '');
  await removeOldLogs(folder, 1);
  expect(readdirSync(folder)).toEqual(kept);
});
