// What the live fix promises, however the traffic is chunked and paused.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chunkingsOf } from '../../../src/testing/index.js';
import { hexOf, loudIn } from '../../checks/cases.js';
import { faultyTraffic, healthyTraffic } from '../../checks/traffic.js';
import { check } from '../../support/property.js';
import { PAUSE, shop, useFakeClock } from './shop.js';

useFakeClock();

const POLL = '100401';
const commandLike = fc
  .array(
    fc.oneof(fc.nat(255), fc.nat(12), fc.constantFrom(...Buffer.from('\x1b\x1b\x1d\x1c\x10\n@DVkr(*v0'))),
    {
      minLength: 1,
      maxLength: 200,
      size: 'max',
    },
  )
  .map((values) => Uint8Array.from(values));

/** The job as hex, and its writes with a pause after each. No write opens with a poll, since that may go ahead. */
const played = (jobs) =>
  jobs
    .chain((job) => fc.tuple(chunkingsOf(job), fc.array(fc.constantFrom(0, 0, 20, PAUSE), { minLength: 1 })))
    .map(([chunks, pauses]) => chunks.flatMap((chunk, at) => [hexOf(chunk), pauses[at % pauses.length]]))
    .filter((steps) => !steps.some((step) => /^(1004|1d04|1d05|101407)/.test(step)))
    .map((steps) => ({ job: steps.filter((step) => typeof step === 'string').join(''), steps }));

test('a healthy job passes byte for byte, and no fault is logged', () => {
  const property = fc.asyncProperty(played(healthyTraffic), async ({ job, steps }) => {
    const { play, notices } = shop();
    expect(await play(...steps)).toBe(job);
    expect(notices.filter((text) => !text.startsWith('Passed'))).toEqual([]);
  });
  return check(property, 60);
});

test('a poll between any two writes is sent at once, and the rest still passes byte for byte', () => {
  const jobs = healthyTraffic.filter((job) => !hexOf(job).includes(POLL));
  const property = fc.asyncProperty(jobs.chain(chunkingsOf), async (chunks) => {
    const { connect, wait, printed } = shop();
    const till = connect();
    for (const chunk of chunks) {
      till.write(chunk);
      const before = printed();
      till.write(POLL);
      expect(printed()).toBe(before + POLL);
    }
    await wait();
    await till.end();
    expect(printed().replaceAll(POLL, '')).toBe(hexOf(Buffer.concat(chunks)));
  });
  return check(property, 30);
});

test('whatever the bytes, a fixer that makes no edit, fails or hangs changes nothing', () => {
  const mends = fc.constantFrom(
    () => Promise.resolve({ edits: [], left: [] }),
    () => Promise.reject(new Error('failed')),
    () => new Promise(() => undefined),
  );
  const jobs = fc.oneof(faultyTraffic, commandLike);
  const property = fc.asyncProperty(played(jobs), mends, async ({ job, steps }, mend) => {
    expect(await shop({ mend }).play(...steps, 2500)).toBe(job);
  });
  return check(property, 300);
});

test('a faulty job is changed only with a word in the log, and gets no fault that it did not have', () => {
  const errorsIn = (job) => loudIn(job).filter(({ severity }) => severity === 'error').length;
  const property = fc.asyncProperty(played(faultyTraffic), async ({ job, steps }) => {
    const { play, notices } = shop();
    const printed = await play(...steps);
    expect(printed !== job).toBe(notices.some((text) => text.startsWith('Mended')));
    expect(errorsIn(printed)).toBeLessThanOrEqual(errorsIn(job));
  });
  return check(property, 60);
});
