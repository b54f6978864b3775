/** A pipe must be read as the same bytes in a file would be, however slowly it is fed. */
import { PassThrough } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { readCapture, type ReadOptions } from '../../src/sources/index.js';
import { recognise } from '../../src/sources/recognise.js';
import { bytes, fromHex, LINK, pcap } from '../support/captures.js';
import { check } from '../support/property.js';
import { tcpConnection } from '../support/tcp.js';
import { collector, read } from './collect.js';
import { CAPTURES, EXCHANGE, hexOf, JOB, LOGS, noise, SAVED } from './samples.js';

/** Longer than a live view waits before it guesses. */
const PAUSE_MS = 450;

async function* withPauses(parts: Buffer[], pause: () => Promise<unknown> = () => sleep(PAUSE_MS)) {
  for (const part of parts) {
    yield part;
    await pause();
  }
}

async function outcomeOf(...args: Parameters<typeof read>) {
  const { sent, replied, gaps, notices, summary } = await read(...args);
  return { sent, replied, gaps, notices, summary };
}

const splitAt = (file: Buffer, at: number) => [file.subarray(0, at), file.subarray(at)];

function reorderedTcp(): Buffer[] {
  const connection = tcpConnection();
  const [first, second] = [connection.write(0, JOB)[0], connection.write(0, bytes('Tea\n'))[0]];
  return splitAt(pcap(LINK.raw, [second, first]), pcap(LINK.raw, [second]).length);
}

const MISLEADING_STARTS: [string, Buffer[]][] = [
  ['a raw job that opens with hex digits', [bytes('1b 40 1b 61 01\n'), JOB]],
  ['hex under a title', [bytes('Receipt from till 4\n'), bytes(`${hexOf(JOB)}\n`)]],
  ['a log under a banner', [bytes('Started on Monday\n'), bytes(LOGS.socat(EXCHANGE))]],
  ['a transcript whose first line has no arrow', [bytes('1b 40\n'), bytes('> 10 04 01\n< 16\n')]],
  [
    'PacketLogger',
    splitAt(CAPTURES[Object.keys(CAPTURES).find((name) => /packetlogger/i.test(name))!](EXCHANGE), 6),
  ],
  ['TCP segments out of order with no handshake', reorderedTcp()],
];

describe.concurrent.each(MISLEADING_STARTS)('%s', (_, parts) => {
  test('is read the same after a pause', async ({ expect }) => {
    expect(await outcomeOf({ chunks: withPauses(parts) })).toEqual(await outcomeOf(Buffer.concat(parts)));
  });
});

test('a live view guesses from what came before a pause', async () => {
  const parts = [bytes('Receipt from till 4\n'), bytes(`${hexOf(JOB)}\n`)];
  expect((await read(Buffer.concat(parts))).format).toBe('hex');
  expect((await read({ chunks: withPauses(parts) }, { live: true })).format).toBe('raw');
});

const text = Buffer.from(noise(30_000).toString('hex'));
test.each([
  ['a raw job that goes bad after one command', bytes('\x1ba\x01', [1, 2, 3]), 3],
  ['gzip with a wrong checksum', bytes(gzipSync(bytes(JOB, text)).subarray(0, -8), Buffer.alloc(8)), 1000],
])('%s is read the same in small chunks', async (_, file, size) => {
  const parts = Array.from({ length: Math.ceil(file.length / size) }, (_, index) =>
    file.subarray(index * size, (index + 1) * size),
  );
  expect(await outcomeOf({ chunks: withPauses(parts, nextTurn) })).toEqual(await outcomeOf(file));
});

test('no later bytes change an early verdict', () => {
  const logs = Object.values(LOGS).map((write) => write(EXCHANGE));
  const piece = fc.oneof(
    fc.constantFrom(...logs.flatMap((log) => log.split(/(?<=\n)/, 2))).map((line) => bytes(line)),
    fc
      .constantFrom(
        '\x1b',
        '[',
        '0m',
        '\x1b[1m',
        '\0',
        '\n',
        '\r',
        '\xff\xfe',
        '1b 40',
        '> ',
        '< 0x16\n',
        'A long title',
      )
      .map((each) => bytes(each)),
    fc.constantFrom(...Object.values(SAVED).map((save) => save('> 1b 40\n'))),
    fc.uint8Array({ maxLength: 4 }).map((each) => bytes(each)),
  );
  return check(
    fc.asyncProperty(fc.array(piece, { maxLength: 6 }), async (pieces) => {
      const file = Buffer.concat(pieces);
      for (let length = 1; length <= file.length; length++) {
        const early = await recognise(file.subarray(0, length), 'growing');
        if (early) return void expect(await recognise(file, 'whole')).toEqual(early);
      }
    }),
    500,
  );
});

test.each<[string, Buffer, ReadOptions?]>([
  ['a status request', fromHex('10 04 01')],
  ['a raw job that opens with text', bytes('EXAMPLE BAKERY\n\x1bE\x01')],
  ['one line of a transcript', bytes('> 1b 40\n')],
  ['plain text under --format raw', bytes('Tea\n'), { format: 'raw' }],
  ['pasted hex in a live view', bytes('1b 40\n'), { live: true }],
])('%s is passed on while the pipe is still open', async (_, content, options) => {
  const { sink, streams } = collector();
  const chunks = new PassThrough();
  const reading = readCapture({ chunks }, sink, options);
  chunks.write(content);
  await vi.waitFor(() => expect(streams[0]?.writes).toHaveLength(1), { timeout: 10_000 });
  chunks.end();
  await reading;
});
