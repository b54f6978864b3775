// A printer with the small receive buffer of a real one. Node cannot set that, so the mock is in Python.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { run, temporaryFolder } from '../support/cli.js';
import { eventually, startTap, till } from '../support/tap.js';

/** It reads nothing. At a line on its input it says how many bytes it holds, and hangs up. */
const PRINTER = `
import socket, sys
server = socket.socket()
server.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2048)
server.bind(('127.0.0.1', 0))
server.listen()
print(server.getsockname()[1], flush=True)
connection = server.accept()[0]
sys.stdin.readline()
print(len(connection.recv(1 << 20, socket.MSG_PEEK)), flush=True)
connection.shutdown(socket.SHUT_RDWR)
connection.close()
`;

/** It writes until it is held up for two seconds, and says how far it got. */
const TILL = `
import socket, sys
till = socket.socket()
till.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4096)
till.connect(('127.0.0.1', int(sys.argv[1])))
till.settimeout(2)
sent = 0
try:
    while True:
        sent += till.send(b'Tea\\n' * 250)
except socket.timeout:
    print(sent, flush=True)
sys.stdin.readline()
`;

function python(program, ...args) {
  const child = spawn('/usr/bin/python3', ['-c', program, ...args]);
  onTestFinished(() => void child.kill());
  return { child, number: async () => Number((await once(child.stdout, 'data'))[0]) };
}

async function tapToStoppedPrinter() {
  const [printer, recording] = [python(PRINTER), join(temporaryFolder(), 'tap.pcapng')];
  const to = `127.0.0.1:${await printer.number()}`;
  return { printer, recording, tap: await startTap(['--listen', '0', '--to', to, '--record', recording]) };
}

test('a printer that stops holds the till back, and a stopped tap accounts for every byte', async () => {
  const { tap, recording } = await tapToStoppedPrinter();
  const sent = await python(TILL, String(tap.port)).number();
  expect(sent).toBeLessThan(400_000);
  expect(await tap.stop()).toBe(1);
  const undelivered = Number(/([\d,]+) bytes from the host were not/.exec(tap.stderr)[1].replaceAll(',', ''));
  expect((await run(['extract', recording])).bytes.length + undelivered).toBe(sent);
});

test('a printer that hangs up on a job that the till has left behind is not taken to have got it', async () => {
  const { printer, tap, recording } = await tapToStoppedPrinter();
  (await till(tap.port)).stream.end('Tea\n'.repeat(1750));
  await eventually(() => expect(tap.stderr).toContain('has half-closed'));
  printer.child.stdin.write('\n');
  const words = `had not taken the last ${(7000 - (await printer.number())).toLocaleString('en')} bytes`;
  await eventually(() => expect(tap.stderr).toContain(words));
  await tap.stop();
  expect((await run(['check', recording])).stdout).toContain(words);
});
