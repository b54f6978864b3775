// `tap --fix` as a command, between a till and a printer on loopback.
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { FixThread } from '../../../src/cli/tap/fix-thread.js';
import { fixConfigOf } from '../../../src/cli/tap/fix-config.js';
import { hexOf } from '../../checks/cases.js';
import { run, temporaryFolder } from '../../support/cli.js';
import { bytes } from '../../support/decode.js';
import { eventually, mockPrinter, startTap, till } from '../../support/tap.js';

const FAULTY = bytes('1b40 "Th" c3a9 " vert" 0a 1d564200');
// In CP437, é is 82.
const MENDED = hexOf('1b40 "Th" 82 " vert" 0a 1d564200');

test('it mends jobs, lets a poll through, and lists and records what the printer got', async () => {
  const recording = join(temporaryFolder(), 'till.pcapng');
  const printer = await mockPrinter((socket) => {
    socket.on('data', (data) => data.includes(bytes('100401')) && socket.write(bytes('16')));
    socket.on('end', () => socket.end());
  });
  const tap = await startTap([
    '--listen',
    '0',
    '--to',
    printer.address,
    '--fix',
    '--json',
    '--record',
    recording,
  ]);
  const host = await till(tap.port);
  host.stream.write(bytes('100401'));
  await host.received(1);
  host.stream.end(Buffer.concat([FAULTY, FAULTY]));
  const connection = await printer.connection(0);
  await eventually(() => expect(connection.ended).toBe(true));
  expect(await tap.stop()).toBe(0);

  const expected = `100401${MENDED}${MENDED}`;
  expect(connection.hex()).toBe(expected);
  expect(tap.stderr).toContain('Mended utf8-text at 7: replace c3 a9 with 82.');
  const texts = tap.records().flatMap(({ kind, text, rule }) => (kind === 'text' ? text : (rule ?? [])));
  expect(texts).toEqual(['Thé vert', 'Thé vert']);
  expect(hexOf((await run(['extract', recording])).bytes)).toBe(expected);
});

test('a tap that is stopped delivers what the fixer holds', async () => {
  const printer = await mockPrinter();
  const tap = await startTap(['--listen', '0', '--to', printer.address, '--fix', '--only', 'code-page']);
  const host = await till(tap.port);
  const connection = await printer.connection(0);
  host.stream.write(Buffer.concat([FAULTY, bytes('"Total"')]));
  await connection.received(FAULTY.length);
  expect(await tap.stop()).toBe(0);
  await eventually(() => expect(connection.ended).toBe(true));
  expect(connection.hex()).toBe(hexOf(FAULTY) + hexOf('"Total"'));
});

test.each([
  [{ only: ['utf8-text'], to: 'printer:9100' }, /--only goes with --fix/],
  [{ fix: true }, /only listens/],
  [{ fix: true, emulate: true, profile: 'auto' }, /Name a profile/],
])('the flags %j are refused', (flags, words) => expect(() => fixConfigOf(flags)).toThrow(words));

test('a thread that crashes is replaced', async () => {
  const source = `import { parentPort } from 'node:worker_threads';
    parentPort.on('message', ({ bytes }) => parentPort.postMessage({ left: [bytes[0].toFixed()] }));
    parentPort.postMessage({});`;
  const thread = new FixThread({}, new URL(`data:text/javascript,${encodeURIComponent(source)}`));
  onTestFinished(() => thread.stop());
  await expect(thread.mend({ bytes: [] })).rejects.toThrow(/toFixed/);
  expect(await thread.mend({ bytes: [7] })).toEqual({ left: ['7'] });
});
