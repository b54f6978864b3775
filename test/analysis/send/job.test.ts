import { describe, expect, onTestFinished, test } from 'vitest';
import { loadProfile } from '../../../src/analysis/profiles.js';
import { Job, loadJob } from '../../../src/analysis/send/job.js';
import { type Pacing, paceNoticeOf, stepsOf } from '../../../src/analysis/send/steps.js';
import { unfinishedCommand } from '../../../src/analysis/send/unfinished.js';
import { Recording } from '../../../src/analysis/fix/recording.js';
import { union } from '../../../src/dissectors/profiles.js';
import type { Input } from '../../../src/sources/index.js';
import { sample } from '../../support/cli.js';

async function load(input: Input, { job = undefined as number | undefined, profile = 'union' } = {}) {
  const notices: string[] = [];
  const sink = { notice: (text: string) => void notices.push(text) };
  const loaded = await loadJob(input, sink, { profile: await loadProfile(profile, {}), job });
  onTestFinished(loaded.close);
  return { job: loaded, notices };
}

const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
const sent = (job: Job, limit?: number) => Array.from(job.bytes(limit), hexOf).join('');
const steps = (job: Job, pacing: Pacing) =>
  Array.from(
    stepsOf(job, pacing),
    ({ gap, write }) => `${Math.round(gap)} ${write === 'close' ? write : hexOf(write)}`,
  );

/** Each stream is a list of times, each with hex, a count of missing bytes, or `close`. */
function jobOf(...streams: [number, string | number][][]): Job {
  const recording = new Recording();
  streams.forEach((events, id) => {
    const payload = recording.open({ id, transport: 'tcp', label: '', twoWay: false });
    for (const [time, what] of events)
      if (what === 'close') payload.event({ type: 'disconnected', text: '' }, time);
      else if (typeof what === 'number')
        payload.gap('to-printer', { length: what, cause: '', hint: '' }, time);
      else payload.data('to-printer', Buffer.from(what, 'hex'), time, true);
  });
  return new Job(recording.payloads, union, () => recording.close());
}

const WRITES = { hex: '5.0 > 1b 40 41\n5.1 < 12\n5.5 > 42 0a\n7.0 > 43 0a\n' };
const CUT = '1d 56 00';

describe('the job', () => {
  test('is what went to the printer', async () => {
    const { job, notices } = await load(WRITES);
    expect([sent(job), job.length, sent(job, 4), notices]).toEqual(['1b4041420a430a', 7, '1b404142', []]);
  });

  test('--job takes one, and warns if it does not reset the printer', async () => {
    const hex = `1b 40 1b 74 10 41 0a ${CUT} 42 0a ${CUT} 1b 40 43 0a ${CUT}`;
    const [second, third] = [await load({ hex }, { job: 2 }), await load({ hex }, { job: 3 })];
    expect([sent(second.job), sent(third.job)]).toEqual(['420a1d5600', '1b40430a1d5600']);
    expect(second.notices).toEqual([expect.stringContaining('Job 2 does not begin with a reset')]);
    expect(third.notices).toEqual([]);
    await expect(load({ hex }, { job: 4 })).rejects.toThrow('the input has 3 jobs');
  });

  test('an input with only replies is refused', async () => {
    await expect(load({ hex: '0.0 < 12\n' })).rejects.toThrow('no bytes for a printer');
  });

  test('auto becomes a real profile', async () => {
    expect((await load({ path: sample('healthy.pcap') }, { profile: 'auto' })).job.profile.name).not.toBe(
      'auto',
    );
  });

  test('a gap is filled with zeros', () => {
    expect(
      sent(
        jobOf([
          [0, '41'],
          [1, 3],
          [2, '42'],
        ]),
      ),
    ).toBe('4100000042');
  });

  test('the command that it is cut off in is named', async () => {
    const { job } = await load({ hex: '1b 40 1d 76 30 00 02 00 02 00 ff ff ff ff' });
    expect(unfinishedCommand(job.bytes(11), union)).toBe('GS v 0 (Raster image), 3 bytes short');
    expect(unfinishedCommand(job.bytes(2), union)).toBeUndefined();
    expect(unfinishedCommand(job.bytes(), union)).toBeUndefined();
  });
});

describe('its steps', () => {
  test.each([
    [{}, ['0 1b4041420a430a']],
    [{ chunk: 2 }, ['0 1b40', '0 4142', '0 0a43', '0 0a']],
    [{ pause: 5 }, ['0 1b4041', '0 420a', '0 430a']],
    [{ timing: true }, ['0 1b4041', '500 420a', '1500 430a']],
    [{ timing: true, chunk: 2 }, ['0 1b40', '0 41', '500 420a', '1500 430a']],
  ])('with %j', async (pacing, expected) => {
    expect(steps((await load(WRITES)).job, pacing)).toEqual(expected);
  });

  test('only --timing closes between connections and streams, and never after the last', () => {
    const job = jobOf(
      [
        [0, 'close'],
        [1, '41'],
        [1.2, 'close'],
        [2, 'close'],
        [3, '42'],
        [3.1, 'close'],
      ],
      [
        [2, '43'],
        [2.5, '44'],
        [900, 'close'],
      ],
    );
    expect(steps(job, { timing: true })).toEqual([
      '0 41',
      '200 close',
      '1800 42',
      '100 close',
      '0 43',
      '500 44',
    ]);
    expect(steps(job, { pause: 1 })).toEqual(['0 41', '0 42', '0 43', '0 44']);
  });

  test('a pace that the input cannot give, or a long one, is told of', async () => {
    const { job } = await load({ path: sample('garbled-accents.bin') });
    expect(paceNoticeOf(job, { timing: true })).toContain('no clock');
    expect(paceNoticeOf(job, { pause: 5 })).toContain('--chunk');
    expect(paceNoticeOf(job, { pause: 5, chunk: 64 })).toBeUndefined();
    expect(
      paceNoticeOf(
        jobOf([
          [1, '41'],
          [61, '42'],
        ]),
        { timing: true },
      ),
    ).toContain('60 s');
  });
});
