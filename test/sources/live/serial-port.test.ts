// Pseudo-terminals have no modem lines, so these ports are mocks.
import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { handleOf } from '../../../src/sources/live/serial/handle.js';
import { inboxOf, signalBusy } from '../../../src/sources/live/serial/inbox.js';
import { SerialLine } from '../../../src/sources/live/serial/line.js';
import { passModemLines } from '../../../src/sources/live/serial/modem-lines.js';
import { cannotOpen } from '../../../src/sources/live/serial/port.js';
import { SerialPrinter } from '../../../src/sources/live/serial/printer.js';
import { eventually } from '../../support/tap.js';

function mockPort() {
  const port = {
    inputs: { dsr: true, cts: true },
    outputs: undefined,
    written: 0,
    get: async () => port.inputs,
    set: async (outputs) => void (port.outputs = outputs),
    write: (bytes) => ((port.written += bytes.length), bytes.length),
    read: () => new Promise((resolve) => (port.receive = resolve)),
    receive: undefined,
    drain: async () => undefined,
  };
  return port;
}

function joined(systemDrivesRts) {
  const [host, printer] = [mockPort(), mockPort()];
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  const ends = [host, printer].map((port) => ({ path: 'mock', port }));
  passModemLines(ends, { systemDrivesRts, signal: controller.signal, onNoModemLines: () => undefined });
  return { host, printer };
}

test('DSR becomes DTR and CTS becomes RTS, both ways', async () => {
  const { host, printer } = joined(false);
  printer.inputs = { dsr: false, cts: true };
  await eventually(() => expect(host.outputs).toEqual({ dtr: false, rts: true }));
  host.inputs = { dsr: true, cts: false };
  await eventually(() => expect(printer.outputs).toEqual({ dtr: true, rts: false }));
});

test('RTS is left up when the system drives it', async () => {
  const { host, printer } = joined(true);
  printer.inputs = { dsr: false, cts: false };
  await eventually(() => expect(host.outputs).toEqual({ dtr: false, rts: true }));
});

test('with DSR/DTR flow control, nothing is written while the printer is busy', async () => {
  const port = mockPort();
  const line = new SerialLine('mock', {
    settings: { flow: 'dsrdtr' },
    isPrinter: true,
    open: async () => port,
  });
  await line.open();
  port.inputs = { dsr: false };
  const writing = line.write(Buffer.alloc(1000));
  await delay(50);
  expect(port.written).toBe(0);
  port.inputs = { dsr: true };
  await writing;
  expect(port.written).toBe(1000);
});

// The messages are those in the source of serialport's addon.
test.each([
  ['Error: Permission denied, cannot open /dev/ttyS0', /group that owns the port/],
  ['Error: Device or resource busy, cannot open /dev/ttyS0', /another program/],
  ['Opening COM3: Access denied', /another program/],
  ['Opening COM3: File not found', /no such port/],
])('%s', (message, advice) => expect(cannotOpen('port', new Error(message)).message).toMatch(advice));

async function lineOn(port, flow, isPrinter) {
  const line = new SerialLine('mock', { settings: { flow }, isPrinter, open: async () => port });
  await line.open();
  return line;
}

test('a printer that holds CTS low takes up one thread however many jobs wait, and can be closed', async () => {
  const calls = [];
  const port = Object.assign(mockPort(), {
    drain: () => new Promise(() => calls.push('drain')),
    flush: async () => calls.push('flush'),
    close: async () => calls.push('close'),
  });
  const line = await lineOn(port, 'rtscts', true);
  const printer = new SerialPrinter(line, () => undefined);
  let link;
  for (let job = 0; job < 6; job++) {
    link?.destroy();
    link = await printer.connect();
    await link.send(Buffer.from('Tea\n'), () => undefined);
    link.end();
  }
  expect(link.unconfirmed).toBe(24);
  line.close();
  await eventually(() => expect(calls).toEqual(['drain', 'flush', 'close']));
});

test.each([
  ['none', [{ dtr: true, rts: true }]],
  ['xonxoff', [{ dtr: true, rts: true }]],
  ['rtscts', []],
])(
  'a Windows port with flow control %s has RTS raised unless the system drives it',
  async (flow, expected) => {
    const set = [];
    await handleOf({ set: async (lines) => set.push(lines) }, flow);
    expect(set).toEqual(expected);
  },
);

test('a till that nothing can hold back is read on while its bytes wait', async () => {
  const port = mockPort();
  const inbox = await inboxOf(await lineOn(port, 'none', false), () => undefined);
  for (let count = 1; count <= 20; count++) {
    port.receive(Buffer.alloc(4096));
    await eventually(() => expect(inbox.readableLength).toBe(count * 4096));
  }
});

test.each([
  ['xonxoff', 0x13, 0x11],
  ['dsrdtr', { dtr: false, rts: true }, { dtr: true, rts: true }],
])('with %s, a till is told to stop while its bytes wait for a network printer', async (flow, stop, go) => {
  const told = [];
  const port = Object.assign(mockPort(), {
    write: (bytes) => (told.push(...bytes), bytes.length),
    set: async (lines) => told.push(lines),
  });
  const line = await lineOn(port, flow, false);
  const inbox = await inboxOf(line, () => undefined);
  const timer = signalBusy(line, inbox);
  onTestFinished(() => clearInterval(timer));
  port.receive(Buffer.alloc(2000));
  await eventually(() => expect(told).toEqual([stop]));
  inbox.resume();
  await eventually(() => expect(told).toEqual([stop, go]));
});
