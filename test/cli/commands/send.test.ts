import { existsSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, sample, temporaryFolder } from '../../support/cli.js';
import { mockPrinter, start } from '../../support/tap.js';

const closing = (socket: Socket) => socket.on('end', () => socket.end());
const outOfPaper = () =>
  mockPrinter((socket) => closing(socket).once('data', () => socket.write(Buffer.of(0x72))));
const NV_IMAGE = '1b40' + '1c710101000100' + '55'.repeat(8);

test('a capture with errors is sent as it is', async () => {
  const printer = await mockPrinter();
  const capture = sample('job-cut-short.pcapng');
  const [sent, payload] = await Promise.all([
    run(['send', capture, '--to', printer.address, '--wait', '0']),
    run(['extract', capture]),
  ]);
  expect(sent.status).toBe(0);
  expect(sent.stderr).toMatch(/^escpos-inspect: Sent [\d,]+ bytes to 127\.0\.0\.1:\d+ in .*\n$/);
  expect(printer.connections.map((each) => each.bytes())).toEqual([payload.bytes]);
});

test('replies are decoded, and the recording decodes to the same records', async () => {
  const [printer, recording] = [await outOfPaper(), join(temporaryFolder(), 'bench.pcapng')];
  const sent = await run(['send', '-', '--to', printer.address, '--json', '--record', recording], {
    input: '\x1b@\x10\x04\x04',
  });
  expect(sent.records()).toContainEqual(
    expect.objectContaining({ kind: 'reply', answers: 2, status: { paperNearEnd: false, paperOut: true } }),
  );
  expect([sent.status, sent.stderr]).toEqual([0, expect.stringContaining('The printer reports: paper out.')]);
  expect((await run(['dump', recording, '--json'])).records()).toEqual(sent.records());
});

test('with nobody to ask, a job that writes flash is not sent without --yes', async () => {
  const printer = await mockPrinter();
  const args = ['send', '--hex', NV_IMAGE, '--to', printer.address];
  // Standard input stays open and silent.
  const refused = start(args);
  expect(await refused.exited).toBe(2);
  expect(refused.stderr).toMatch(/FS q \(Define NV images\), at offset 2\n.*nothing was sent.*--yes/);
  expect(printer.connections).toEqual([]);
  expect((await run([...args, '--yes'])).status).toBe(0);
  expect((await printer.connection(0)).hex()).toBe(NV_IMAGE);
});

test('there is no default printer, and one that refuses leaves no recording', async () => {
  const [printer, recording] = [await mockPrinter(), join(temporaryFolder(), 'bench.pcapng')];
  await printer.close();
  const [nowhere, refused] = await Promise.all([
    run(['send', '--hex', '1b40']),
    run(['send', '--hex', '1b40', '--to', printer.address, '--record', recording]),
  ]);
  expect([nowhere.status, nowhere.stderr]).toEqual([2, expect.stringContaining('--to')]);
  expect([refused.status, refused.stderr]).toEqual([
    2,
    expect.stringMatching(/refused.*None of the 2 bytes/),
  ]);
  expect(existsSync(recording)).toBe(false);
});

test.skipIf(process.platform === 'win32')(
  'Ctrl-C says what was sent, and what the printer waits for',
  async () => {
    const printer = await mockPrinter();
    const image = '1d76300001000400ffffffff';
    const send = start([
      'send',
      '--hex',
      image,
      '--to',
      printer.address,
      '--chunk',
      '9',
      '--pause',
      '600000',
    ]);
    await (await printer.connection(0)).received(9);
    expect(await send.stop('SIGINT')).toBe(2);
    expect(send.stderr).toMatch(
      /Interrupted\. 9 of 12 bytes had been sent, and 3 had not\. .*GS v 0 .*3 bytes short/,
    );
  },
);

test('the bytes that a reset left undelivered are counted, in the recording too', async () => {
  const printer = await mockPrinter((socket) => socket.once('data', () => socket.resetAndDestroy()));
  const recording = join(temporaryFolder(), 'bench.pcapng');
  const pace = ['--chunk', '4', '--pause', '600000'];
  const sent = await run([
    'send',
    '--hex',
    '1b40410a420a430a440a',
    '--to',
    printer.address,
    ...pace,
    '--record',
    recording,
  ]);
  expect([sent.status, sent.stderr]).toEqual([
    2,
    expect.stringMatching(/reset the connection. 4 of 10 bytes had been sent, and 6 had not/),
  ]);
  expect((await run(['check', recording])).stdout).toContain('6 bytes from the host were not delivered');
});

test('a closed standard output does not cut the job short', async () => {
  const printer = await mockPrinter((socket) =>
    closing(socket).on('data', () => socket.write(Buffer.of(0x12))),
  );
  const job = '100401'.repeat(20);
  const send = start([
    'send',
    '--hex',
    job,
    '--to',
    printer.address,
    '--chunk',
    '3',
    '--pause',
    '80',
    '--wait',
    '0',
  ]);
  send.child.stdout.destroy();
  expect(await send.exited).toBe(0);
  expect((await printer.connection(0)).hex()).toBe(job);
});
