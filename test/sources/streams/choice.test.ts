import { describe, expect, test } from 'vitest';
import { CommandDetector } from '../../../src/sources/streams/command-detector.js';
import { type Bytes, bytes, LINK, pcap } from '../../support/captures.js';
import { tcpConnection } from '../../support/tcp.js';
import { piped, read } from '../collect.js';
import { hexOf, JOB, noise } from '../samples.js';

/** A stream for each list of writes, on ports that say nothing about printers. */
function streamsOf(...writes: Bytes[][]): Buffer {
  const packets = writes.flatMap((each, index) => {
    const connection = tcpConnection({ printerPort: 2000 + index });
    return [...connection.open(index), ...each.flatMap((data) => connection.write(index, data))];
  });
  return pcap(LINK.raw, packets);
}

describe('without --stream', () => {
  test('every stream that looks like a printer’s is decoded', async () => {
    const { summary } = await read(streamsOf([JOB], [noise(500)], ['^XA^FDlabel^XZ']));
    expect(summary.streams.map(({ decoded }) => decoded)).toEqual([true, false, true]);
  });

  test('a stream is decoded from its start, however late its commands come', async () => {
    const early = Array(5).fill(noise(50_000));
    expect((await read(streamsOf([...early, JOB, JOB]))).sent).toBe(hexOf(...early, JOB, JOB));
  });

  test('the largest is taken when none does, and a notice says so', async () => {
    const { sent, notices } = await read(streamsOf([noise(9)], [noise(50)], [bytes('SSH-2.0', noise(99))]));
    expect(sent).toBe(hexOf(noise(50)));
    expect(notices).toEqual([expect.stringMatching(/No stream looks like.*stream 1 .*SSH.*--stream/)]);
  });

  test.each([
    ['file', (file: Buffer) => file],
    ['pipe', (file: Buffer) => piped(file, [65536])],
  ])('a stream too large to hold is read again from a %s', async (_, input) => {
    const writes = Array(100).fill(noise(60_000));
    const { sent, notices, summary } = await read(input(streamsOf(writes)));
    expect(sent === hexOf(...writes)).toBe(true);
    expect([notices.length, summary.streams[0].decoded]).toEqual([1, true]);
  });

  test('a printer is found after more streams than are listed', async () => {
    const { sent, notices } = await read(streamsOf(...Array(1128).fill([noise(4)]), [JOB]));
    expect(sent).toBe(hexOf(JOB));
    expect(notices).toEqual([expect.stringContaining('too many streams: 104 were left out')]);
  });
});

describe('--stream', () => {
  const file = streamsOf([JOB], [noise(5)]);

  test('decodes that stream alone, whatever it looks like', async () => {
    expect(await read(file, { stream: 1 })).toMatchObject({ sent: hexOf(noise(5)), notices: [] });
  });

  test('lists the streams when there is no such one', async () => {
    await expect(read(file, { stream: 2 })).rejects.toThrow(/no stream 2.*stream 0 \(TCP.*stream 1 \(TCP/);
  });
});

describe('evidence of a printer', () => {
  const detects = (data: Bytes) => {
    const detector = new CommandDetector();
    detector.add(bytes(data));
    detector.endWrite();
    return detector.detected;
  };

  test.each([
    '\x1b@',
    '\x10\x04\x01',
    '\0\0\x1bp\x0022',
    'Total\n\x1dV\x01',
    '\x10\xff\x70\x1dv0\0\x30\0\x01\0',
  ])('is %j', (data) => expect(detects(data)).toBe(true));

  test.each(['Total\n', '\x1b[31mred\x1b[0m', '\x16\x12\x12'])('is not %j', (data) => {
    expect(detects(data)).toBe(false);
  });
});
