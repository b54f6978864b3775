// The tap on real serial ports: pairs of pseudo-terminals that socat joins like cables.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { ThermalPrinter } from 'node-thermal-printer';
import { expect, onTestFinished, test } from 'vitest';
import { run, temporaryFolder } from '../support/cli.js';
import { bytes } from '../support/decode.js';
import { complaintsOf, tshark } from '../support/tshark.js';
import { digest, eventually, everyByte, mockPrinter, startTap, till, watch } from '../support/tap.js';

/** The tap gets `path`. The test talks through socat's standard input and output. */
async function cable(path = join(temporaryFolder(), 'tty')) {
  const socat = spawn('socat', ['STDIO', `PTY,link=${path},rawer`]);
  const exited = once(socat, 'close');
  socat.stdin.on('error', () => undefined);
  const unplug = () => (socat.kill(), socat.stdout.resume(), exited);
  onTestFinished(unplug);
  await eventually(() => expect(existsSync(path)).toBe(true));
  const write = (data) => socat.stdin.write(bytes(data));
  return Object.assign(watch(socat.stdout), { path, write, unplug });
}

/** Stops the tap, and compares what it showed with its recording. */
async function expectFaithful(tap, recording) {
  expect(await tap.stop()).toBe(0);
  expect((await run(['dump', '--json', recording])).records()).toEqual(tap.records());
  expect(complaintsOf(recording)).toEqual([]);
}

/** Waits for as long as bytes keep coming. */
async function slowly(end, total) {
  for (let size = 1e6; size <= total; size += 1e6) await end.received(size);
}

const recordingPath = () => join(temporaryFolder(), 'serial.pcapng');

test('between two ports, a job and its replies pass, and the recording matches', async () => {
  const [host, printer, recording] = [await cable(), await cable(), recordingPath()];
  const tap = await startTap(['--serial', host.path, '--to', printer.path, '--json', '--record', recording]);
  const client = new ThermalPrinter({ type: 'epson', interface: 'unused' });
  client.println('Tea');
  client.cut();
  const job = Buffer.concat([client.getBuffer(), bytes('100404')]);
  host.write(job);
  await printer.received(job.length);
  printer.write('13 72 11');
  await host.received(3);
  expect([printer.bytes(), host.hex()]).toEqual([job, '137211']);
  await expectFaithful(tap, recording);
  const replies = tap.records().filter(({ kind }) => kind === 'reply');
  expect(replies.map(({ name }) => name)).toEqual(['XOFF', 'Paper status', 'XON']);
  expect(tap.stderr).toContain('has no modem lines');
});

// A direction at a time: socat stops reading while a write of its own waits, so two of them can lock up.
test('50 MB of every byte value goes each way between two ports, unchanged', async () => {
  const [host, printer] = [await cable(), await cable()];
  await startTap(['--serial', host.path, '--to', printer.path], { isBlocked: true });
  const [down, up] = [everyByte(50e6, 'down'), everyByte(50e6, 'up')];
  host.write(down);
  await slowly(printer, down.length);
  printer.write(up);
  await slowly(host, up.length);
  expect([digest(printer.bytes()), digest(host.bytes())]).toEqual([digest(down), digest(up)]);
});

test('one port carries both directions at once, at full speed', async () => {
  const host = await cable();
  const up = everyByte(5e6, 'up');
  const printer = await mockPrinter(() => undefined);
  await startTap(['--serial', host.path, '--to', printer.address], { isBlocked: true });
  const connection = await printer.connection(0);
  const down = everyByte(5e6, 'down');
  connection.stream.write(up);
  host.write(down);
  await Promise.all([slowly(connection, down.length), slowly(host, up.length)]);
  expect([digest(connection.bytes()), digest(host.bytes())]).toEqual([digest(down), digest(up)]);
});

test('a port on each side of a Y-cable is heard, and neither is written to', async () => {
  const [host, printer, recording] = [await cable(), await cable(), recordingPath()];
  const tap = await startTap([
    '--serial',
    host.path,
    '--replies',
    printer.path,
    '--json',
    '--record',
    recording,
  ]);
  host.write('100404');
  await eventually(() => expect(tap.stdout).toContain('DLE EOT'));
  printer.write('72');
  await eventually(() => expect(tap.stdout).toContain('"answers":0'));
  await expectFaithful(tap, recording);
  expect([host.size, printer.size]).toEqual([0, 0]);
});

test('on one port alone, no reply is missed, live or in the recording', async () => {
  const [host, recording] = [await cable(), recordingPath()];
  const tap = await startTap(['--serial', host.path, '--json', '--record', recording]);
  host.write('100404');
  await delay(2200);
  host.write('"A"*100000 0a');
  await eventually(() => expect(tap.stdout).toContain('"LF"'));
  await expectFaithful(tap, recording);
  expect(tap.stdout).not.toContain('unanswered-request');
});

test('a serial till reaches a network printer that comes late and drops the line', async () => {
  const [host, off] = [await cable(), await mockPrinter()];
  await off.close();
  const tap = await startTap(['--serial', host.path, '--to', off.address]);
  await eventually(() => expect(tap.stderr).toContain('keeps trying'));
  host.write('"Early" 0a');
  const printer = await mockPrinter(undefined, off.port);
  const first = await printer.connection(0);
  await first.received(6);
  first.stream.end(bytes('14000000'));
  await host.received(4);
  const second = await printer.connection(1);
  host.write('"Late" 0a');
  await second.received(5);
  expect([String(first.bytes()), String(second.bytes())]).toEqual(['Early\n', 'Late\n']);
});

test('network tills share a serial printer, a job at a time', async () => {
  const printer = await cable();
  const tap = await startTap(['--listen', '0', '--to', printer.path]);
  const [first, second] = [await till(tap.port), await till(tap.port)];
  first.stream.write('One');
  await printer.received(3);
  second.stream.end(bytes('"Three" 100401'));
  await delay(200);
  first.stream.end('Two');
  await printer.received(14);
  printer.write('12');
  await eventually(() => expect([first.ended, second.ended]).toEqual([true, true]));
  expect([printer.bytes(), first.hex(), second.hex()]).toEqual([bytes('"OneTwoThree" 100401'), '', '12']);
});

test('with --flow xonxoff the tap waits for XON, and passes both bytes on as data', async () => {
  const printer = await cable();
  const tap = await startTap(['--listen', '0', '--to', printer.path, '--flow', 'xonxoff']);
  const host = await till(tap.port);
  host.stream.write('A');
  await printer.received(1);
  printer.write('13');
  await host.received(1);
  host.stream.write(bytes('11 13'));
  await delay(300);
  expect(printer.size).toBe(1);
  printer.write('11');
  await Promise.all([printer.received(3), host.received(2)]);
  expect([printer.hex(), host.hex()]).toEqual(['411113', '1311']);
});

test('an unplug is reported, and the port is opened again when it is back', async () => {
  const host = await cable();
  const tap = await startTap(['--serial', host.path, '--emulate', '--cover-open', '--baud', '38400']);
  expect(tap.stderr).toContain('38400 baud 8N1');
  await host.unplug();
  await eventually(() => expect(tap.stderr).toContain(`${host.path} was unplugged`));
  const again = await cable(host.path);
  await eventually(() => expect(tap.stderr).toContain(`${host.path} is back`));
  again.write('100402');
  await again.received(1);
  expect(again.hex()).toBe('16');
  expect(await tap.stop('SIGINT')).toBe(0);
});

test('a port that is busy, or is no port, is one clear line', async () => {
  const host = await cable();
  await startTap(['--serial', host.path]);
  const busy = await run(['tap', '--serial', host.path]);
  expect([busy.status, busy.stderr]).toEqual([2, expect.stringContaining('another tap has been using')]);
  const locked = await run(['probe', '--to', host.path]);
  expect([locked.status, locked.stderr]).toEqual([2, expect.stringContaining('another program has it open')]);
  const file = join(temporaryFolder(), 'job.bin');
  writeFileSync(file, '');
  expect((await run(['tap', '--serial', file])).stderr).toContain('it is not a serial port');
});

const numberedLines = (count) => Buffer.from(Array.from({ length: count }, (_, n) => `Item ${n}\n`).join(''));

test('what a serial till sends while the printer resets goes out on the next connection', async () => {
  const [host, printer, recording] = [await cable(), await mockPrinter(), recordingPath()];
  const tap = await startTap(['--serial', host.path, '--to', printer.address, '--record', recording]);
  const job = numberedLines(2000);
  host.write(job.subarray(0, 1000));
  const first = await printer.connection(0);
  await first.received(1000);
  await once(first.stream.resetAndDestroy(), 'close');
  for (let at = 1000; at < job.length; at += 200, await delay(2)) host.write(job.subarray(at, at + 200));
  const second = await printer.connection(1);
  await second.received(job.length - 1000);
  expect(Buffer.concat([first.bytes(), second.bytes()])).toEqual(job);
  expect(await tap.stop()).toBe(0);
  expect((await run(['extract', recording])).bytes).toEqual(job);
});

test('stopped with its printer off, the tap says what a serial till had sent, and exits 1', async () => {
  const [host, off, recording] = [await cable(), await mockPrinter(), recordingPath()];
  await off.close();
  const tap = await startTap(['--serial', host.path, '--to', off.address, '--record', recording]);
  host.write('"A"*8999 0a');
  await eventually(() => expect(tap.stderr).toContain('keeps trying'));
  await delay(1000);
  expect(await tap.stop()).toBe(1);
  expect(tap.stderr).toContain('9,000 bytes from the host were not delivered');
  expect((await run(['check', recording])).stdout).toMatch(/The tap was stopped. 9,000 bytes/);
  expect(tshark('-r', recording, '-T', 'fields', '-e', 'tcp.reset_cause')).toContain(
    'escpos-inspect: stopped',
  );
});

test('SIGTERM during XOFF: the tap delivers after XON, and blames neither side', async () => {
  const [printer, recording] = [await cable(), recordingPath()];
  const tap = await startTap([
    '--listen',
    '0',
    '--to',
    printer.path,
    '--flow',
    'xonxoff',
    '--record',
    recording,
  ]);
  const host = await till(tap.port);
  printer.write('13');
  await host.received(1);
  const job = numberedLines(9000);
  host.stream.end(job);
  const stopped = tap.stop();
  await eventually(() => expect(tap.stderr).toContain('Stopping once'));
  printer.write('11');
  expect(await stopped).toBe(0);
  await printer.received(job.length);
  expect(printer.bytes()).toEqual(job);
  expect(tap.stdout + tap.stderr).not.toMatch(/flow-control|link-fault|reset|dropped|unplugged/);
  expect((await run(['check', recording])).stdout).toContain('No errors or warnings');
});

test('a long job from a till that has closed survives the XON and XOFF of its printer', async () => {
  const printer = await cable();
  const tap = await startTap(['--listen', '0', '--to', printer.path, '--flow', 'xonxoff']);
  const job = numberedLines(50_000);
  const host = await till(tap.port);
  await new Promise((resolve) => host.stream.write(job, resolve));
  host.stream.destroy();
  for (const size of [1000, 50_000, 100_000]) {
    await printer.received(size);
    printer.write('13');
    await delay(50);
    printer.write('11');
  }
  await printer.received(job.length);
  expect(digest(printer.bytes())).toBe(digest(job));
});

test('a till that polls lets another print, and each gets only its own replies', async () => {
  const printer = await cable();
  let read = 0;
  printer.stream.on('data', () => {
    const fresh = printer.hex().slice(read);
    for (const match of fresh.matchAll(/100401|1d7201/g)) {
      setTimeout(() => printer.write(match[0] === '100401' ? '12' : '00'), match[0] === '100401' ? 0 : 1500);
      read = printer.size * 2 - fresh.length + match.index + 6;
    }
  });
  const tap = await startTap(['--listen', '0', '--to', printer.path]);
  const poller = await till(tap.port);
  poller.stream.on('data', () => poller.stream.write(bytes('100401'))).write(bytes('100401'));
  await poller.received(3);
  const printing = await till(tap.port);
  printing.stream.end(bytes('"Tea" 0a 1d7201'));
  await eventually(() => expect(printing.ended).toBe(true));
  await poller.received(poller.size + 3);
  expect([printing.hex(), poller.hex()]).toEqual(['00', expect.stringMatching(/^(12)+$/)]);
});

test('with RTS/CTS, replies are still passed on and recorded after many jobs', async () => {
  const [printer, recording] = [await cable(), recordingPath()];
  const tap = await startTap([
    '--listen',
    '0',
    '--to',
    printer.path,
    '--flow',
    'rtscts',
    '--record',
    recording,
  ]);
  for (let job = 0; job < 6; job++) (await till(tap.port)).stream.end('Tea\n');
  await printer.received(24);
  const host = await till(tap.port);
  host.stream.write(bytes('100401'));
  await printer.received(27);
  printer.write('1a');
  await eventually(() => expect(host.hex()).toContain('1a'));
  expect(await tap.stop()).toBe(0);
  expect((await run(['extract', recording, '--direction', 'from-printer'])).bytes.at(-1)).toBe(0x1a);
});
