// A tap that loses a real terminal or a real file, and its rotating recordings as Wireshark reads them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ask, runningTaps } from '../../src/cli/tap/running-taps.js';
import { BIN, run, temporaryFolder } from '../support/cli.js';
import { bytes } from '../support/decode.js';
import { digest, eventually, everyByte, isolateTaps, mockPrinter, startTap, till } from '../support/tap.js';
import { openTerminal, shellWords } from '../support/tmux.js';
import { complaintsOf, tshark } from '../support/tshark.js';

/** Runs the tap in a shell, where `command` has TAP for it, and sends the first half of a job. */
async function startJob(command) {
  isolateTaps();
  const [folder, printer] = [temporaryFolder(), await mockPrinter()];
  const terminal = openTerminal({ cwd: folder, columns: 200 });
  let isOpen = true;
  const close = () => (isOpen && terminal.close(), void (isOpen = false));
  onTestFinished(close);
  const tap = [
    process.execPath,
    BIN,
    'tap',
    '--listen',
    '0',
    '--to',
    printer.address,
    '--record',
    'r.pcapng',
  ];
  terminal.run(command.replace('TAP', shellWords(...tap)));
  const running = await eventually(async () => (await runningTaps())[0] ?? expect.unreachable());
  const host = await till(running.entry.listen.port);
  host.stream.write('Before\n');
  const connection = await printer.connection(0);
  await connection.received(7);

  async function finishJob() {
    host.stream.end('After\n');
    await eventually(() =>
      expect([String(connection.bytes()), host.ended]).toEqual(['Before\nAfter\n', true]),
    );
    expect((await run(['tap', '--stop'])).status).toBe(0);
    expect((await run(['extract', join(folder, 'r.pcapng')])).stdout).toBe('Before\nAfter\n');
  }
  return { terminal, close, folder, running, finishJob };
}

test.each([
  ['the UI', 'TAP'],
  ['a listing', 'TAP --json'],
])('closing the terminal under %s leaves the job whole', async (_, command) => {
  const { terminal, close, folder, running, finishJob } = await startJob(
    `(trap '' HUP; ${command}; echo $? >status)`,
  );
  await terminal.waitFor('Before');
  close();
  await eventually(async () =>
    expect(await ask(running, 'state', { timeout: 30_000 })).toMatchObject({ hasDisplay: false }),
  );
  await finishJob();
  await eventually(() => expect(readFileSync(join(folder, 'status'), 'utf8')).toBe('0\n'));
});

test('under nohup, the listing goes on as well', async () => {
  const { close, folder, finishJob } = await startJob('nohup TAP &');
  const listing = () => readFileSync(join(folder, 'nohup.out'), 'utf8');
  await eventually(() => expect(listing()).toContain('"Before"'));
  close();
  await eventually(() => expect(listing()).toContain('The terminal has hung up. The tap goes on.'));
  await finishJob();
  await eventually(() => expect(listing()).toContain('"After"'));
});

test.each([
  ['TAP >/dev/full', 'Cannot write the output: the disk is full. The tap goes on.'],
  ['TAP | head -c 0', 'The output was closed. The tap goes on.'],
])('%s leaves the job whole', async (command, message) => {
  const { terminal, finishJob } = await startJob(`set -o pipefail; ${command}; echo "status $?"`);
  await terminal.waitFor(message);
  await finishJob();
  await terminal.waitFor('status 0');
});

test('Wireshark opens each file of a series, and finds every byte in them', async () => {
  const folder = temporaryFolder();
  const printer = await mockPrinter();
  const flags = ['--record', join(folder, 'till.pcapng'), '--rotate', '100k'];
  const tap = await startTap(['--listen', '0', '--to', printer.address, ...flags]);
  const job = Buffer.concat([bytes('1d7630 00 6400 b80b'), everyByte(300_000, 'job')]);
  const host = await till(tap.port);
  host.stream.end(job);
  await eventually(() => expect(host.ended).toBe(true));
  expect(await tap.stop()).toBe(0);
  const paths = readdirSync(folder).map((name) => join(folder, name));
  expect(paths.length).toBeGreaterThan(3);
  expect(paths.flatMap(complaintsOf)).toEqual([]);
  const payload = paths.map((path) => tshark('-r', path, '-T', 'fields', '-e', 'tcp.payload')).join('');
  expect(digest(payload.replace(/\W/g, ''))).toBe(digest(job.toString('hex')));
});
