// The command over real sockets. The stages and the explanations are tested in test/analysis/probe.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, temporaryFolder } from '../support/cli.js';
import { bytes } from '../support/decode.js';
import { EPSON } from '../support/probe.js';
import { mockPrinter, startTap } from '../support/tap.js';

/** Far longer than a busy machine takes. A printer that answers does not make the probe wait for it. */
const PATIENT = ['--timeout', '30'];

const printerOf = (table) =>
  mockPrinter((socket) =>
    socket.on('data', (data) => {
      for (const request of data.toString('hex').match(/.{6}/g))
        if (table[request]) socket.write(bytes(table[request]));
    }),
  );

test('it says who a printer is, keeps its words as text, and records what passed', async () => {
  const printer = await printerOf({ ...EPSON, '1d4944': '5f "MQ" 1b "[2J" 00' });
  const recording = join(temporaryFolder(), 'probe.pcapng');
  const { status, stdout, stderr } = await run([
    'probe',
    '--to',
    printer.address,
    '--record',
    recording,
    ...PATIENT,
  ]);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^The printer is ready: online, cover closed, paper present/);
  expect(stdout).toMatch(/Model +TM-T88V\n[^]*Serial number +MQ\\x1b\[2J\n +Cutter +yes\n/);
  expect(stdout).toContain('Use --profile epson-tm-t88v');
  const records = (await run(['dump', '--json', recording])).records();
  expect(new Set(records.map(({ kind }) => kind))).toEqual(new Set(['command', 'reply']));
  expect(records.filter(({ answers }) => answers >= 0)).toHaveLength(Object.keys(EPSON).length);
});

test('a fault of the emulated printer gives status 1', async () => {
  const tap = await startTap(['--listen', '0', '--emulate', '--profile', 'epson', '--cover-open']);
  const { status, records } = await run(['probe', '--to', `127.0.0.1:${tap.port}`, '--json', ...PATIENT]);
  expect(status).toBe(1);
  expect(records()).toMatchObject([
    { kind: 'probe', state: 'fault', status: { coverOpen: true }, silence: null },
  ]);
});

test.each([
  ['silent', () => undefined, ['--timeout', '0.1']],
  ['closed', (socket) => socket.resetAndDestroy(), PATIENT],
])('a printer that is %s gives status 2 and one line', async (kind, serve, flags) => {
  // A reset before the first request might come before the connection is seen to be open.
  const printer = await mockPrinter((socket) => socket.once('data', () => serve(socket)));
  const { status, stderr, records } = await run(['probe', '--to', printer.address, '--json', ...flags]);
  expect([status, records()[0].silence.kind]).toEqual([2, kind]);
  expect(stderr).toMatch(/^escpos-inspect: The connection was accepted.*\n$/);
});

test('a refused connection is named, and leaves no recording', async () => {
  const printer = await mockPrinter();
  await printer.close();
  const recording = join(temporaryFolder(), 'probe.pcapng');
  const { status, stderr, records } = await run([
    'probe',
    '--to',
    printer.address,
    '--json',
    '--record',
    recording,
  ]);
  expect([status, records()[0].silence.kind, existsSync(recording)]).toEqual([2, 'unreachable', false]);
  expect(stderr).toContain('refused the connection');
});

test('it replaces no file, and does not connect first', async () => {
  const [printer, path] = [await mockPrinter(), join(temporaryFolder(), 'notes.txt')];
  writeFileSync(path, 'keep');
  const { status, stderr } = await run(['probe', '--to', printer.address, '--record', path]);
  expect([status, readFileSync(path, 'utf8'), printer.connections]).toEqual([2, 'keep', []]);
  expect(stderr).toContain('--overwrite');
});

test('a printer that hangs up while the recording is being opened is seen to have closed', async () => {
  const printer = await mockPrinter((socket) => socket.end());
  const recording = join(temporaryFolder(), 'probe.pcapng');
  const { records } = await run([
    'probe',
    '--to',
    printer.address,
    '--json',
    '--record',
    recording,
    ...PATIENT,
  ]);
  expect(records()[0].silence.kind).toBe('closed');
});
