import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { readCapture } from '../../src/sources/index.js';
import { bytes } from '../support/captures.js';
import { collector, piped, read } from './collect.js';
import { CAPTURES, EXCHANGE, hexOf, JOB, LOGS, noise, payloadOf } from './samples.js';

const folder = mkdtempSync(join(tmpdir(), 'sources-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name: string, content: Buffer | string): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const usbCapture = CAPTURES['pcap of usbmon'](EXCHANGE);
const soon = (assertion: () => void) => vi.waitFor(assertion, { timeout: 30_000 });

describe('a file', () => {
  test('is recognised by its content, not its name', async () => {
    expect((await read({ path: saved('capture.txt', usbCapture) })).format).toBe('pcap');
    expect((await read({ path: saved('job.pcap', JOB) })).format).toBe('raw');
  });

  test.each(Object.entries({ ...CAPTURES, ...LOGS }))(
    'of %s is read as it is from memory, although every read reuses one buffer',
    async (_, write) => {
      const data = noise(200_000);
      const more = Array.from({ length: 1000 }, (_, index) => ({
        sent: true,
        data: data.subarray(index * 200, (index + 1) * 200),
      }));
      const file = Buffer.from(write([...EXCHANGE, ...more]));
      const [fromDisk, fromMemory] = [await read({ path: saved('long', file) }), await read(file)];
      expect(fromDisk.sent).toBe(payloadOf([...EXCHANGE, ...more]).sent);
      expect(fromDisk.summary).toEqual(fromMemory.summary);
    },
  );

  test('is read as --format says', async () => {
    expect((await read('1b 40', { format: 'RAW' })).sent).toBe(hexOf('1b 40'));
    await expect(read(JOB, { format: 'pdf' })).rejects.toThrow(/no format "pdf". Use raw, hex/);
  });

  test('that cannot be read is explained', async () => {
    await expect(read({ path: join(folder, 'absent') })).rejects.toThrow('there is no such file');
    await expect(read({ path: folder })).rejects.toThrow('it is a folder');
  });

  test('that is empty says so', async () => {
    expect(await read('')).toMatchObject({ streams: [], notices: ['The input is empty.'] });
  });

  test('reports progress, and waits for the consumer', async () => {
    const { sink, streams } = collector();
    const seen: [number, number, number | null][] = [];
    const progress = async (done: number, total: number | null) => {
      await new Promise((resolve) => setTimeout(resolve, 5));
      seen.push([streams[0].writes.length, done, total]);
    };
    await readCapture(
      { path: saved('long', bytes(JOB, noise(100_000 - JOB.length))) },
      { ...sink, progress },
    );
    expect(seen).toEqual([
      [1, 65536, 100_000],
      [2, 100_000, 100_000],
    ]);
  });
});

describe('a live input', () => {
  test.each([
    ['raw bytes', JOB, 1],
    ['a transcript', LOGS.transcript(EXCHANGE), 3],
    ['a socat log', LOGS.socat(EXCHANGE), 3],
    ['a capture', usbCapture, 3],
  ])('of %s is decoded while the pipe is open, and stops on a signal', async (_, content, count) => {
    const { sink, streams } = collector();
    const [chunks, stopper] = [new PassThrough(), new AbortController()];
    const reading = readCapture({ chunks }, sink, { signal: stopper.signal });
    chunks.write(content);
    await soon(() => expect(streams[0]?.writes).toHaveLength(count));
    stopper.abort();
    await reading;
    expect(streams).toMatchObject([{ ended: true, gaps: [] }]);
  });

  test('follows a file as it grows, through a record that is half written', async () => {
    const { sink, streams } = collector();
    const stopper = new AbortController();
    const path = saved('growing', usbCapture.subarray(0, -100));
    const reading = readCapture({ path, follow: true }, sink, { signal: stopper.signal });
    await soon(() => expect(streams[0]?.writes).toHaveLength(2));
    appendFileSync(path, usbCapture.subarray(-100, -10));
    await soon(() => expect(streams[0].writes).toHaveLength(3));
    stopper.abort();
    await reading;
    expect(streams[0].gaps).toEqual([]);
  });

  test('says when a followed file shrinks', async () => {
    const { sink, streams } = collector();
    const path = saved('shrinking', JOB);
    const refused = expect(readCapture({ path, follow: true }, sink)).rejects.toThrow('the file shrank');
    await soon(() => expect(streams).toHaveLength(1));
    writeFileSync(path, '');
    await refused;
  });

  test('is refused at the limit of a line that never ends', async () => {
    async function* endless() {
      for (;;) yield Buffer.from('1b 40 '.repeat(10_000));
    }
    await expect(read({ chunks: endless() })).rejects.toThrow('line 1 is over the limit of 8 MiB');
  });
});

describe('--swap', () => {
  const { sent, replied } = payloadOf(EXCHANGE);

  test.each([
    ['a capture', usbCapture],
    ['a transcript', LOGS.transcript(EXCHANGE)],
    ['a log whose host is worked out', LOGS.socat(EXCHANGE)],
  ])('exchanges the directions of %s', async (_, input) => {
    expect(await read(input, { swap: true })).toMatchObject({ sent: replied, replied: sent });
  });
});

describe('--replies', () => {
  test.each([
    ['raw files', JOB, bytes([0x16, 0x12]), '1612'],
    ['a raw reply that could be hex', JOB, '1b40', hexOf('1b40')],
    ['hex files', hexOf(JOB), '16 12\n', '1612'],
    ['a hex job with raw replies', hexOf(JOB), bytes([0x16]), '16'],
    ['a printer that said nothing', JOB, '', ''],
  ])('joins %s into one two-way stream', async (_, job, replies, replied) => {
    const result = await read(piped(Buffer.from(job)), { replies: saved('replies', replies) });
    expect(result).toMatchObject({ sent: hexOf(JOB), replied, streams: [{ info: { twoWay: true } }] });
  });

  test.each([usbCapture, LOGS.socat(EXCHANGE), LOGS.transcript(EXCHANGE)])(
    'is refused beside an input that has both directions',
    async (input) => {
      await expect(read(input, { replies: saved('replies', '\x16') })).rejects.toThrow('--replies goes with');
    },
  );

  test('names a file that is missing before it decodes anything', async () => {
    const { sink, streams } = collector();
    await expect(readCapture({ bytes: JOB }, sink, { replies: join(folder, 'absent') })).rejects.toThrow(
      'absent',
    );
    expect(streams).toEqual([]);
  });
});
