import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BenchConnection } from '../../../src/cli/bench/connection.js';
import { targetOf } from '../../../src/cli/link/target.js';
import { type DeviceFile, isWindowsPrinter, openDeviceFile } from '../../../src/sources/live/device-file.js';
import { devicePrinter } from '../../../src/sources/live/device-line.js';
import { temporaryFolder } from '../../support/cli.js';
import { eventually, everyByte } from '../../support/tap.js';

/** As usblp without blocking: it counts a write at once, is busy until the printer has it, and drops it on a close. */
class Usblp implements DeviceFile {
  readonly isTty = false;
  readonly isOneWay = false;
  readonly printed: Buffer[] = [];
  readonly packets: Buffer[] = [];
  isStopped = false;
  isUnplugged = false;
  private inFlight: Buffer | undefined;
  private polls = 0;

  read = () => this.unlessUnplugged(this.packets.shift() ?? Buffer.alloc(0));
  close = () => Promise.resolve((this.inFlight = undefined));

  write(bytes: Buffer) {
    if (this.inFlight && !this.isStopped && ++this.polls % 3 === 0) {
      this.printed.push(this.inFlight);
      this.inFlight = undefined;
    }
    if (this.inFlight) return this.unlessUnplugged(undefined);
    if (bytes.length > 0) this.inFlight = bytes;
    return this.unlessUnplugged(bytes.length);
  }

  private unlessUnplugged<T>(value: T): Promise<T> {
    return this.isUnplugged
      ? Promise.reject(Object.assign(new Error('gone'), { code: 'ENODEV' }))
      : Promise.resolve(value);
  }
}

function plugIn() {
  const [file, next] = [new Usblp(), new Usblp()];
  const printer = devicePrinter(
    file,
    'lp0',
    () => Promise.resolve(next),
    () => undefined,
  );
  onTestFinished(() => printer.close());
  async function connect(timeout = 0) {
    const heard: Buffer[] = [];
    const listener = (from: string, bytes: Buffer) => from === 'printer' && heard.push(bytes);
    return Object.assign(await BenchConnection.open(printer, listener, { timeout }), { heard });
  }
  return { file, next, printer, connect };
}

describe('a USB printer', () => {
  test('gets the last write before its file is closed', async () => {
    const { file, printer, connect } = plugIn();
    const [job, connection] = [everyByte(20_000, 'usb'), await connect()];
    await connection.send(job);
    await connection.close();
    printer.close();
    expect(Buffer.concat(file.printed)).toEqual(job);
  });

  test('is still heard after empty packets', async () => {
    const { file, connect } = plugIn();
    const { heard } = await connect();
    file.packets.push(Buffer.alloc(0), Buffer.of(0x12), Buffer.alloc(0), Buffer.of(0x72));
    await eventually(() => expect(Buffer.concat(heard).toString('hex')).toBe('1272'));
  });

  test('that never takes the last write is not taken to have it', async () => {
    const { file, connect } = plugIn();
    const connection = await connect(0.2);
    file.isStopped = true;
    await connection.send(Buffer.from('Tea\n'));
    await expect(connection.close()).rejects.toThrow('took no data');
    expect(connection.unconfirmed).toBe(4);
    connection.destroy();
  });

  test('that is unplugged fails the job, and is opened again for the next', async () => {
    const { file, next, connect } = plugIn();
    const first = await connect();
    file.isUnplugged = true;
    await expect(first.send(Buffer.from('A'))).rejects.toThrow('lp0 is unplugged');
    const second = await connect();
    await second.send(Buffer.from('B'));
    await second.close();
    expect(next.printed.join('')).toBe('B');
  });

  test('serves two hosts in turn, and answers the one that asked', async () => {
    const { file, connect } = plugIn();
    const [first, second] = [await connect(), await connect()];
    await first.send(Buffer.from('A'));
    const waiting = second.send(Buffer.from('c'));
    await first.send(Buffer.from('B'));
    file.packets.push(Buffer.of(0x12));
    await eventually(() => expect(first.heard).toHaveLength(1));
    await first.close();
    await waiting;
    await second.close();
    expect([file.printed.join(''), second.heard]).toEqual(['ABc', []]);
  });
});

test.skipIf(process.platform === 'win32')('a mistyped path makes no file and changes none', async () => {
  const folder = temporaryFolder();
  const [missing, file] = [join(folder, 'lp0'), join(folder, 'till.pcap')];
  writeFileSync(file, 'kept');
  await expect(openDeviceFile(missing)).rejects.toThrow('there is no such port or device');
  await expect(openDeviceFile(file)).rejects.toThrow('it is a file');
  await expect(openDeviceFile(folder)).rejects.toThrow('cannot open');
  expect([existsSync(missing), readFileSync(file, 'utf8')]).toEqual([false, 'kept']);
});

test('Windows’ names are told apart', () => {
  expect(['COM3:', 'lpt1:'].map(targetOf)).toMatchObject([{ path: 'COM3' }, { path: 'lpt1' }]);
  const names = [
    'LPT1',
    '\\\\.\\LPT2',
    '\\\\till\\receipts',
    'COM3',
    '\\\\.\\COM12',
    '\\\\till\\share\\a.pcap',
  ];
  expect(names.map(isWindowsPrinter)).toEqual([true, true, true, false, false, false]);
});
