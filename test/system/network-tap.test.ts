// The network tap and live captures, with the system's own tools as witnesses.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BIN, run, temporaryFolder } from '../support/cli.js';
import { bytes } from '../support/decode.js';
import {
  digest,
  eventually,
  everyByte,
  isolateTaps,
  mockPrinter,
  start,
  startTap,
  till,
} from '../support/tap.js';
import { openTerminal, shellWords } from '../support/tmux.js';
import { complaintsOf, tshark } from '../support/tshark.js';

const answering = (socket) =>
  socket.once('data', () => socket.write(bytes('16'))).on('end', () => socket.end());

test.each([
  ['127.0.0.1', '127.0.0.1:0'],
  ['::1', '[::1]:0'],
])('Wireshark finds the same bytes, and no fault, in a recording from %s', async (address, listen) => {
  const recording = join(temporaryFolder(), 'till.pcapng');
  const printer = await mockPrinter(answering);
  const tap = await startTap(['--listen', listen, '--to', printer.address, '--record', recording]);
  const jobs = [bytes('100401'), Buffer.concat([bytes('1d7630 00 6400 b80b'), everyByte(300_000, 'job')])];
  for (const job of jobs) {
    const host = await till(tap.port, address);
    host.stream.end(job);
    await eventually(() => expect(host.ended).toBe(true));
  }
  expect(await tap.stop()).toBe(0);
  const payload = (filter) =>
    tshark('-r', recording, '-Y', filter, '-T', 'fields', '-e', 'tcp.payload').replace(/\W/g, '');
  expect(digest(payload('tcp.dstport == 9100'))).toBe(digest(Buffer.concat(jobs).toString('hex')));
  expect(payload('tcp.srcport == 9100')).toBe('1616');
  expect(complaintsOf(recording)).toEqual([]);
  expect(tshark('-r', recording, '-c', '1')).toContain(address);
  expect(String(execFileSync('capinfos', [recording]))).toContain(`forwarding to ${printer.address}`);
});

test('a full disk is reported, and forwarding goes on', async () => {
  const printer = await mockPrinter(answering);
  const tap = await startTap(['--listen', '0', '--to', printer.address, '--record', '/dev/full']);
  await eventually(() => expect(tap.stderr).toContain('the disk is full. The recording has stopped'));
  const host = await till(tap.port);
  host.stream.write(bytes('100401'));
  await host.received(1);
  expect(await tap.stop()).toBe(0);
});

test('a recording that runs out of room in the middle of a packet is still whole', async () => {
  const recording = join(temporaryFolder(), 'small.pcapng');
  const printer = await mockPrinter();
  const tap = await startTap(['--listen', '0', '--to', printer.address, '--record', recording]);
  const line = readFileSync(`/proc/${tap.child.pid}/task/${tap.child.pid}/children`, 'utf8').trim();
  execFileSync('prlimit', ['--pid', line, '--fsize=2001']);
  const host = await till(tap.port);
  host.stream.write('Kept\n');
  await eventually(() => expect(readFileSync(recording, 'latin1')).toContain('Kept'));
  host.stream.write(bytes('"A"*5000'));
  await (await printer.connection(0)).received(5005);
  await eventually(() => expect(tap.stderr).toContain('The recording has stopped'));
  expect(statSync(recording).size).toBeLessThan(2001);
  expect(complaintsOf(recording)).toEqual([]);
  expect((await run(['extract', recording])).stdout).toBe('Kept\n');
});

test.each(['SIGINT', 'SIGTERM'])('tcpdump piped in is listed live, until %s', async (signal) => {
  const printer = await mockPrinter(answering);
  const filter = `host 127.0.0.1 and tcp port ${printer.port}`;
  const tcpdump = spawn('tcpdump', ['-i', 'lo', '-p', '-U', '-w', '-', filter]);
  onTestFinished(() => void tcpdump.kill());
  const reader = start(['-']);
  tcpdump.stdout.pipe(reader.child.stdin.on('error', () => undefined));
  await once(tcpdump.stderr, 'data');
  const host = await till(printer.port);
  host.stream.write(bytes('1b40 1b6101 1b4501 "Live" 0a 1b4500 100401 1d564200'));
  await eventually(() => expect(reader.stdout).toMatch(/"Live"[^]*answers DLE EOT 1/));
  expect(tcpdump.exitCode).toBe(null);
  expect(await reader.stop(signal)).toBe(0);
});

test('in a terminal, a key takes the paper out, the till hears of it, and q leaves a recording', async () => {
  const recording = join(temporaryFolder(), 'ui.pcapng');
  isolateTaps();
  const terminal = openTerminal({ columns: 120, rows: 30 });
  onTestFinished(terminal.close);
  const command = [process.execPath, BIN, 'tap', '--listen', '0', '--emulate', '--record', recording];
  terminal.run(`${shellWords(...command)}; echo "status $?"`);
  const address = /listening on 127\.0\.0\.1:(\d+),/;
  const host = await till(Number(address.exec(await terminal.waitFor(address))[1]));
  host.stream.write(bytes('1d61ff'));
  await terminal.waitFor(/1 connection[^]*Automatic status/);
  terminal.keys('O');
  await host.received(8);
  expect(host.hex()).toBe('10000000' + '18000c00');
  await terminal.waitFor('printer-fault');
  terminal.keys('q');
  await terminal.waitFor('status 0');
  expect((await run(['check', recording])).stdout).toContain('out of paper');
});
