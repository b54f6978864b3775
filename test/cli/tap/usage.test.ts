import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { refuseLoop } from '../../../src/cli/tap/describe.js';
import { configOf } from '../../../src/cli/tap/config.js';
import { ROOT, run, temporaryFolder } from '../../support/cli.js';
import { bytes } from '../../support/decode.js';
import { start, startTap, till } from '../../support/tap.js';

test.each([
  [{}, /--listen PORT or --serial PATH/],
  [{ listen: '1', serial: 'COM1' }, /both say where the host is/],
  [{ listen: 'printer' }, /no address/],
  [{ listen: '70000' }, /0 to 65535/],
  [{ listen: '1', to: '192.0.2.7' }, /lacks a port/],
  [{ listen: '1', to: 'printer.example' }, /printer.example:9100/],
  [{ listen: '1', to: 'printer:0' }, /1 to 65535/],
  [{ listen: '1', to: 'printer:9100', emulate: true }, /--to and --emulate/],
  [{ listen: '1', coverOpen: true }, /--cover-open.*Add --emulate/],
  [{ listen: '1', replies: 'COM2' }, /Y-cable/],
  [{ listen: '1', baud: 9600 }, /--baud is for a serial port/],
  [{ serial: 'COM1', to: 'COM1' }, /its own port/],
  [{ serial: 'COM1', framing: '9N1' }, /such as 8N1/],
  [{ serial: 'COM1', baud: 0 }, /no baud rate/],
  [{ listen: '1', overwrite: true }, /goes with --record/],
  [{ listen: '1', record: '-' }, /needs a file/],
])('%j is refused', (flags, message) => expect(() => configOf(flags)).toThrow(message));

test.each([
  ['printer.example:9100', { type: 'network', address: 'printer.example', port: 9100 }],
  ['[2001:db8::7]:9101', { type: 'network', address: '2001:db8::7', port: 9101 }],
  ['9101', { type: 'network', address: '127.0.0.1', port: 9101 }],
  ['COM3', { type: 'serial', path: 'COM3' }],
  ['\\\\.\\COM12', { type: 'serial' }],
  ['/dev/serial/by-path/pci-0000:00:14.0-usb-0:2', { type: 'serial' }],
])('--to %s', (to, printer) => expect(configOf({ listen: '9100', to }).printer).toMatchObject(printer));

test('the framing is read in either case', () => {
  const { settings } = configOf({ serial: 'COM1', framing: '7e2' });
  expect(settings).toEqual({ baudRate: 9600, dataBits: 7, parity: 'even', stopBits: 2, flow: 'none' });
});

test('a tap does not forward to itself', () => {
  const checking = (listen, to) => () => refuseLoop(configOf({ listen, to }));
  expect(checking('9100', '9100')).toThrow(/the tap itself/);
  expect(checking('9100', 'localhost:9100')).toThrow(/the tap itself/);
  expect(checking('0.0.0.0:9100', '127.0.0.1:9100')).toThrow(/the tap itself/);
  expect(checking('0.0.0.0:9100', '198.51.100.7:9100')).not.toThrow();
  expect(checking('9100', '127.0.0.2:9100')).not.toThrow();
});

test('a port that is not there is one line and exit status 2', async () => {
  const { status, stderr } = await run(['tap', '--serial', join(temporaryFolder(), 'ttyUSB9')]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^escpos-inspect: cannot open .*ttyUSB9: there is no such port\..*\n$/);
});

test('without the serialport package, --serial says so and the rest works', async () => {
  const home = temporaryFolder();
  for (const name of ['bin', 'dist', 'package.json'])
    cpSync(join(ROOT, name), join(home, name), { recursive: true });
  mkdirSync(join(home, 'node_modules'));
  for (const name of readdirSync(join(ROOT, 'node_modules')).filter((each) => !/^\.|serialport/.test(each)))
    symlinkSync(join(ROOT, 'node_modules', name), join(home, 'node_modules', name), 'junction');
  const bin = join(home, 'bin', 'escpos-inspect.js');

  const serial = start(['tap', '--serial', join(home, 'port')], { bin });
  expect([await serial.exited, serial.stderr]).toEqual([2, expect.stringContaining('package serialport')]);
  const host = await till((await startTap(['--listen', '0', '--emulate'], { bin })).port);
  host.stream.write(bytes('100401'));
  await host.received(1);
  expect(host.hex()).toBe('12');
});
