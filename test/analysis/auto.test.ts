import { describe, expect, test, vi } from 'vitest';
import { analyse, decode, fixCapture, loadProfile } from '../../src/index.js';
import { reportOf } from '../../src/report/report.js';
import { pcap } from '../support/captures.js';
import { bytes } from '../support/decode.js';
import { tcpConnection } from '../support/tcp.js';
import { usbDevice, usbmon } from '../support/usb.js';

const auto = await loadProfile('auto');
const line = (arrow, source) => `${arrow} ${bytes(source).toString('hex').replace(/../g, '$& ')}\n`;
const asks = (model) => line('>', '1d4943') + line('<', `5f "${model}" 00`);
/** HP's ESC : is no command of the Bixolon. */
const JOB = line('>', '1b40 1b3a303030 "Tea" 0a');

async function read(input, options = {}) {
  const result = { profiles: [], notices: [], findings: [] };
  const sink = {
    stream: (_, { name }) => result.profiles.push(name),
    notice: (text) => result.notices.push(text),
    finding: ({ stream, rule, offset }) => result.findings.push(`${stream}: ${rule}@${offset}`),
  };
  const done = analyse(input, sink, { profile: auto, ...options });
  return options.live ? { ...result, done } : done.then(() => result);
}

async function* inChunks(text, size) {
  const all = Buffer.from(text);
  for (let at = 0; at < all.length; at += size) yield await Promise.resolve(all.subarray(at, at + size));
}

describe('the printer that a capture names', () => {
  test.each([
    ['TM-T88V', 'epson-tm-t88v'],
    ['TM-H6000V', 'epson'],
    ['STP-103III', 'bixolon-stp-103iii'],
    ['SUNMI NT311', 'sunmi-cloud'],
    ['DM-D110', 'customer-display'],
    ['ACME-1', 'union'],
  ])('a reply of %s gives %s', async (model, name) => {
    const { profiles, notices } = await read({ bytes: Buffer.from(asks(model) + JOB) });
    expect(profiles).toEqual([name]);
    expect(notices).toEqual([expect.stringContaining(`Taking the profile ${name}, because`)]);
  });

  test.each([
    [{ maker: 'EPSON', model: 'TM-T88V' }, 'epson-tm-t88v'],
    [{ deviceId: 'MFG:BIXOLON;MDL:STP-103III;' }, 'bixolon-stp-103iii'],
    [{ vendorId: 0x04b8 }, 'epson'],
  ])('a USB device with %j gives %s', async (description, name) => {
    const device = usbDevice();
    const transfers = [...device.enumerate(0, description), ...device.write(1, bytes('1b40 "Tea" 0a'))];
    const { profiles, notices } = await read({ bytes: pcap(220, usbmon(transfers)) });
    expect(profiles).toEqual([name]);
    expect(notices[0]).toContain('because the device is');
  });

  test('counts from the first byte though it comes last, in a file and in a pipe of any chunking', async () => {
    const text = JOB + line('>', '"Filling" 0a').repeat(20_000) + asks('STP-103III');
    const named = await read(
      { bytes: Buffer.from(text) },
      { profile: await loadProfile('bixolon-stp-103iii') },
    );
    expect(named.findings).toContain('0: unsupported-command@2');
    for (const input of [{ bytes: Buffer.from(text) }, { chunks: inChunks(text, 997) }])
      expect((await read(input)).findings).toEqual(named.findings);
  });

  test('is union for a job that names none', () => {
    const job = bytes('1b40 1b6107 "Tea" 0a');
    expect(decode(job, { profile: auto })).toEqual(decode(job));
  });
});

describe('the language of the traffic', () => {
  const RASTER = '1b2a7252 1b2a7241 620100ff 1b2a7242';
  const LINE_MODE = '1b40 1b1d6101 "Tea" 0a 1b6403';
  const DISPLAY = '0c 1f240102 "2.50"';
  const RECEIPT = '1b40 "Tea" 0a 1d5600';

  test.each([
    ['Star’s raster', RASTER, 'star-graphic'],
    ['its raster and then Line Mode', `${RASTER} ${LINE_MODE}`, 'star-line'],
    ['a Star job after a receipt in ESC/POS', `${RECEIPT} ${LINE_MODE}`, 'union'],
    ['a customer display’s', DISPLAY, 'customer-display'],
    ['a display’s among receipts', `${DISPLAY} ${RECEIPT}`, 'union'],
    ['a display’s behind ESC =', `1b3d02 ${DISPLAY} 1b3d03 1b40 1f4300`, 'union'],
  ])('%s', async (_, source, name) => {
    expect((await read({ bytes: bytes(source) }, { format: 'raw' })).profiles).toEqual([name]);
  });

  test('gives way to the printer’s name, so that it is found as a fault', async () => {
    const { profiles, findings } = await read({ bytes: Buffer.from(asks('TM-T88V') + line('>', LINE_MODE)) });
    expect([profiles, findings[0]]).toEqual([['epson-tm-t88v'], '0: wrong-language@5']);
  });

  test('is not needed for a Star that has given its version', async () => {
    const asked = line('>', '1b232a0a00') + line('<', '1b232a2c "TSP100IIIUVer1.9" 0a00');
    const { profiles, notices } = await read({ bytes: Buffer.from(asked + line('>', RECEIPT)) });
    expect([profiles, notices[0]]).toEqual([['star-graphic'], expect.stringContaining('"Star TSP100IIIU"')]);
  });
});

describe('streams to different printers', () => {
  const job = bytes('1b40 1b3a303030 "Tea" 0a');
  const capture = pcap(
    101,
    ['STP-103III', undefined].flatMap((model, index) => {
      const tcp = tcpConnection({ printer: 0x0207 + index });
      const ask = () =>
        model ? [...tcp.write(index, bytes('1d4943')), ...tcp.reply(index, `_${model}\0`)] : [];
      return [...tcp.open(index), ...tcp.write(index, job), ...ask(), ...tcp.close(index)];
    }),
  );

  test('each get their own profile', async () => {
    const { profiles, notices, findings } = await read({ bytes: capture });
    expect(profiles).toEqual(['bixolon-stp-103iii', 'union']);
    expect(notices[0]).toContain('bixolon-stp-103iii for stream 0, because the printer calls itself');
    expect(findings.filter((each) => each.includes('unsupported'))).toEqual(['0: unsupported-command@2']);
  });

  test('in fix and the report too', async () => {
    const summary = await fixCapture({ bytes: capture }, {}, { profile: auto, only: ['range'] });
    expect(summary.profile).toBe('bixolon-stp-103iii and union');
    const lacking = summary.remaining.flatMap(({ examples }) => examples);
    expect(lacking.filter(({ rule }) => rule === 'unsupported-command').map(({ stream }) => stream)).toEqual([
      0,
    ]);
    const page = await reportOf({ bytes: capture }, { profile: auto, name: 'shop' });
    expect(page).toContain('is not a command of bixolon-stp-103iii');
  });
});

test('a live pipe is read as what it shows before its first pause, and a later name is mentioned', async () => {
  let goOn;
  async function* pipe() {
    yield Buffer.from(line('>', '100401') + line('<', '16') + JOB);
    await new Promise((resolve) => (goOn = resolve));
    yield Buffer.from(asks('TM-T88V'));
  }
  const { profiles, notices, done } = await read({ chunks: pipe() }, { live: true, format: 'hex' });
  await vi.waitFor(() => expect(profiles).toEqual(['union']), { timeout: 20_000 });
  goOn();
  await done;
  expect(notices.at(-1)).toContain('start again with --profile epson-tm-t88v');
});
