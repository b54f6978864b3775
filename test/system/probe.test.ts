// A probe on a serial port: a pseudo-terminal, whose other end the test holds through socat.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, existsSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { run, temporaryFolder } from '../support/cli.js';
import { bytes } from '../support/decode.js';
import { EPSON } from '../support/probe.js';
import { eventually } from '../support/tap.js';

/** `reply` gets each request of three bytes, in hex. */
async function probePort(reply, ...flags) {
  const path = join(temporaryFolder(), 'tty');
  const socat = spawn('socat', ['STDIO', `PTY,link=${path},rawer`]);
  const exited = once(socat, 'close');
  onTestFinished(() => (socat.kill(), exited));
  socat.stdin.on('error', () => undefined);
  socat.stdout.on('readable', () => {
    for (let request; (request = socat.stdout.read(3));)
      socat.stdin.write(bytes(reply(request.toString('hex')) ?? ''));
  });
  await eventually(() => expect(existsSync(path)).toBe(true));
  const { status, records } = await run(['probe', '--to', path, '--json', ...flags]);
  return { exit: status, ...records()[0] };
}

test('a printer on a serial port is known, with XON among its replies', async () => {
  const flags = ['--baud', '19200', '--flow', 'xonxoff', '--timeout', '30'];
  const result = await probePort((request) => `11 ${EPSON[request] ?? ''}`, ...flags);
  expect(result).toMatchObject({ exit: 0, identity: { model: 'TM-T88V', serialNumber: 'MQ9F012345' } });
});

test.each([
  ['echo', (request) => request],
  ['garbage', () => 'f8 80 fe'],
  ['xoff', () => '13'],
  ['silent', () => undefined],
])('%s on a serial port is explained', async (kind, reply) => {
  expect(await probePort(reply, '--flow', 'xonxoff', '--timeout', '3')).toMatchObject({
    exit: 2,
    silence: { kind },
  });
});

test('a device file that cannot be read is explained', async () => {
  const path = join(temporaryFolder(), 'lp0');
  execFileSync('mkfifo', [path]);
  const reader = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  onTestFinished(() => closeSync(reader));
  const { status, stderr } = await run(['probe', '--to', path]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('can only be written to')]);
});
