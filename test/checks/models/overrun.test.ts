import { expect, test } from 'vitest';
import { analyse } from '../../../src/analysis/analyse.js';
import { Decoder } from '../../../src/analysis/decoder.js';
import { overrun } from '../../../src/checks/models/overrun.js';
import { bytes, profileNamed } from '../../support/decode.js';
import { le16 } from '../cases.js';

const panel = profileNamed('csn-a2');
/** 25.4 mm a second at 203 dpi is 203 rows a second, so 29 rows take a seventh of a second. */
const slow = { ...profileNamed('epson'), throughput: { speed: 25.4, buffer: 100, source: 'a test' } };

/** Each write is `[time, bytes]`, with a direction after them if it is not to the printer. */
function found(writes, { profile = panel, ...link } = {}) {
  const findings = [];
  const info = { id: 0, transport: 'serial', label: 'test', twoWay: false, ...link };
  const decoder = new Decoder(
    info,
    { finding: (each) => findings.push(each) },
    { profile, checks: [overrun] },
  );
  for (const [time, data, direction = 'to-printer'] of writes)
    decoder.data(direction, bytes(data), time, true);
  decoder.end();
  return findings.filter(({ rule }) => rule === 'overrun');
}

const header = (rows) => `1d763000 3000 ${le16(rows)}`;
const picture = (rows = 200) => `${header(rows)} 18*${rows * 48}`;
const paced = (seconds, from = 0, rows = 200) => [
  [from, header(rows)],
  ...Array.from({ length: rows }, (_, row) => [from + (row + 1) * seconds, '18*48']),
];
const at = (baudRate) => ({ line: { baudRate } });

test('a panel printer loses rows that come every 4.6 ms, and none at 24 ms', () => {
  for (const link of [{}, at(115200)]) {
    expect(found(paced(0.0046), link)).toMatchObject([{ severity: 'warning' }]);
    expect(found(paced(0.024), link)).toEqual([]);
  }
});

test('the first lost byte is the first that the buffer has no room for', () => {
  // The feed takes a second, in which 960 bytes come.
  const job = (count) => [[0, `1b33 3c 1b4acb 1b4acb 00*${count}`]];
  expect(found(job(97), { profile: slow, ...at(9600) })).toEqual([]);
  expect(found(job(98), { profile: slow, ...at(9600) })).toMatchObject([{ offset: 106, length: 1 }]);
});

test('the pace and the baud rate of the hint both work, and faster ones do not', () => {
  const [{ hint }] = found([[0, picture()]], at(115200));
  const [, piece, ms, baud] = /pieces of (\d+) bytes at least (\d+) ms apart or at ([\d,]+) baud/.exec(hint);
  const job = bytes(picture());
  const inPieces = (interval) =>
    Array.from({ length: Math.ceil(job.length / piece) }, (_, index) => [
      (index * interval) / 1000,
      job.subarray(index * piece, (index + 1) * piece),
    ]);
  expect([piece, ms, baud]).toEqual(['48', '24', '19,200']);
  expect(found(inPieces(24), at(921600))).toEqual([]);
  expect(found(inPieces(23), at(921600))).toHaveLength(1);
  expect(found([[0, job]], at(19200))).toEqual([]);
  expect(found([[0, job]], at(38400))).toHaveLength(1);
});

test('a long paragraph is printed line by line as it is read', () => {
  // A line of 48 characters takes 148 ms, which is 325 bytes a second.
  const job = [[0, '"word "*400 0a 00*200']];
  expect(found(job, { profile: slow, ...at(2400) })).toEqual([]);
  expect(found(job, { profile: slow, ...at(4800) })).toHaveLength(1);
});

test('each burst is judged on its own, and the printer catches up in a pause', () => {
  expect(found([...paced(0.0046), ...paced(0.024, 60), ...paced(0.0046, 120)])).toHaveLength(2);
  const short = Array.from({ length: 50 }, (_, job) => [job / 2, picture(4)]);
  expect(found(short, at(115200))).toEqual([]);
});

test('how a write is chunked makes no difference', () => {
  const job = bytes(picture());
  const chunks = Array.from({ length: 97 }, (_, index) => [
    0.5,
    job.subarray(index * 100, index * 100 + 100),
  ]);
  expect(found(chunks, at(115200))).toEqual(found([[0.5, job]], at(115200)));
});

test.each([
  ['TCP', paced(0.0046), { transport: 'tcp' }],
  ['the USB printer class', paced(0.0046), { transport: 'usb' }],
  ['a handshake', paced(0.0046), { flowControl: true }],
  ['XOFF, even if it comes late', [...paced(0.0046), [1, '13', 'from-printer']], {}],
  ['no clock', [[null, picture()]], at(115200)],
  ['one write at an unknown baud rate', [[0, picture()]], {}],
  ['a clock of whole seconds', paced(0.024).map(([time, data]) => [Math.floor(time), data]), at(115200)],
  ['a profile with no figures', paced(0.0046), { profile: profileNamed('epson') }],
  ['a narrow picture', [[0, `1d763000 0800 c800 18*1600`]], at(19200)],
])('it is silent with %s', (_, writes, link) => expect(found(writes, link)).toEqual([]));

test.each([
  ['', 1],
  ['|CRTSCTS', 0],
])('a log of a port that is set to B115200%s', async (flags, count) => {
  const log = [
    '10:00:00.000100 openat(AT_FDCWD, "/dev/ttyS0", O_RDWR) = 3',
    `10:00:00.000200 ioctl(3, TCSETS, {c_cflag=B115200|CS8${flags}}) = 0`,
    `10:00:00.000300 write(3, "${bytes(picture(20)).toString('hex').replace(/../g, '\\x$&')}", 968) = 968`,
  ];
  const rules = [];
  await analyse(
    { bytes: Buffer.from(log.join('\n')) },
    { finding: ({ rule }) => rules.push(rule) },
    { profile: panel },
  );
  expect(rules.filter((rule) => rule === 'overrun')).toHaveLength(count);
});
