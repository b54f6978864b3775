// Pseudo-terminals have no modem lines, so these ports are mocks.
import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { SerialLine } from '../../../src/sources/live/serial/line.js';
import { passModemLines } from '../../../src/sources/live/serial/modem-lines.js';
import { cannotOpen } from '../../../src/sources/live/serial/port.js';
import { eventually } from '../../support/tap.js';

function mockPort() {
  const port = {
    inputs: { dsr: true, cts: true },
    outputs: undefined,
    written: 0,
    get: async () => port.inputs,
    set: async (outputs) => void (port.outputs = outputs),
    write: (bytes) => ((port.written += bytes.length), bytes.length),
    read: () => new Promise(() => undefined),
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
