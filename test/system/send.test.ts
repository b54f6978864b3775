// `send` to a serial port and a named pipe, and its question on a terminal.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, existsSync, openSync, writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BIN, run, temporaryFolder } from '../support/cli.js';
import { digest, eventually, everyByte, mockPrinter, startTap, till, watch } from '../support/tap.js';
import { openTerminal, shellWords } from '../support/tmux.js';

/** A raster image of 576 by 2,000 dots, which is more than a pipe holds. */
const IMAGE = Buffer.concat([Buffer.from('1d7630004800d007', 'hex'), everyByte(144_000, 'image')]);

function fileOf(job: Buffer): string {
  const path = join(temporaryFolder(), 'job.bin');
  writeFileSync(path, job);
  return path;
}

/** A named pipe that is open for reading. */
function namedPipe() {
  const path = join(temporaryFolder(), 'lp0');
  execFileSync('mkfifo', [path]);
  return { path, fd: openSync(path, constants.O_RDWR | constants.O_NONBLOCK) };
}

function pipeThatIsRead() {
  const { path, fd } = namedPipe();
  const reader = new Socket({ fd, writable: false });
  onTestFinished(() => void reader.destroy());
  return Object.assign(watch(reader), { path });
}

test('a serial printer gets every byte, and its reply is decoded', async () => {
  const path = join(temporaryFolder(), 'tty');
  const socat = spawn('socat', ['STDIO', `PTY,link=${path},rawer`]);
  const exited = once(socat, 'close');
  onTestFinished(async () => void (socat.kill(), await exited));
  const printer = watch(socat.stdout);
  await eventually(() => expect(existsSync(path)).toBe(true));
  const job = Buffer.from('1b401d763000040001000a0d11131d7201', 'hex');
  const sending = run(['send', fileOf(job), '--to', path, '--baud', '115200', '--wait', '60']);
  await printer.received(job.length);
  socat.stdin.write(Buffer.of(0x03));
  const { status, stdout } = await sending;
  expect([status, printer.bytes()]).toEqual([0, job]);
  expect(stdout).toContain('answers GS r 1 at 14');
});

test('a device file gets every byte, and owes no reply', async () => {
  const pipe = pipeThatIsRead();
  const job = Buffer.concat([IMAGE, Buffer.from('100401', 'hex')]);
  const { status, stdout } = await run(['send', fileOf(job), '--to', pipe.path, '--wait', '600']);
  await pipe.received(job.length);
  expect([status, stdout, digest(pipe.bytes())]).toEqual([0, '', digest(job)]);
});

test('a device file that takes no more is given up, and does not hang the exit', async () => {
  const { path, fd } = namedPipe();
  onTestFinished(() => closeSync(fd));
  const { status, stderr } = await run(['send', fileOf(IMAGE), '--to', path, '--timeout', '1']);
  expect(status).toBe(2);
  expect(stderr).toMatch(/took no data for 1\.0 s.* of 144,008 bytes had been sent.*inside GS v 0/);
});

test('the tap forwards to a device file', async () => {
  const pipe = pipeThatIsRead();
  const tap = await startTap(['--listen', '0', '--to', pipe.path, '--json']);
  (await till(tap.port)).stream.end(IMAGE);
  await pipe.received(IMAGE.length);
  expect([await tap.stop(), digest(pipe.bytes())]).toEqual([0, digest(IMAGE)]);
});

test('on a terminal it asks before it erases flash, even when the job comes down a pipe', async () => {
  const [printer, terminal] = [await mockPrinter(), openTerminal({ columns: 200 })];
  onTestFinished(terminal.close);
  const job = fileOf(Buffer.from('1d284c05003041434c52', 'hex'));
  const send = (input: string) => shellWords(process.execPath, BIN, 'send', input, '--to', printer.address);
  for (const [command, answer, status] of [
    [send(job), 'n', 2],
    [`cat ${shellWords(job)} | ${send('-')}`, 'y', 0],
  ] as const) {
    terminal.run(`clear; ${command}; echo "status $?"`);
    expect(await terminal.waitFor(/\[y\/n\]\s*$/)).toContain('delete all in NV memory');
    expect(printer.connections).toEqual([]);
    terminal.run(answer);
    await terminal.waitFor(`status ${status}`);
  }
  expect((await printer.connection(0)).hex()).toBe('1d284c05003041434c52');
});
