import { describe, expect, test } from 'vitest';
import { bisectWith, failsOn, failsUnder, isText, receipt } from '../../../scripts/measure/bisect-mocks.js';
import { randomFrom } from '../../../scripts/measure/slips-random.js';
import { bytes, profileNamed } from '../../support/decode.js';

const union = profileNamed();
const items = receipt(randomFrom(1));
const RECEIPT = Buffer.concat(items);
const SMALL = bytes(
  '1b40 1b6101 "Shop" 0a 1b4501 "Tea" 0a 1b4500 1b7201 "Total" 0a 1b2d01 "Bye" 0a 1d564200',
);
const RED = bytes('1b7201');
const search = (job, mock, answer?) => bisectWith(job, union, mock, answer);

describe('one culprit among 200 commands', { timeout: 240_000 }, () => {
  test('each different item of a receipt is found in 15 trials or fewer', async () => {
    expect(items.filter((item) => !isText(item))).toHaveLength(200);
    for (const hex of new Set(items.map((item) => item.toString('hex')))) {
      const culprit = bytes(hex);
      const { sent, kept, smallest } = await search(RECEIPT, failsOn(culprit));
      expect(sent.length, hex).toBeLessThanOrEqual(15);
      expect(kept.includes(culprit), hex).toBe(true);
      // Text keeps its line feed, and a QR code's print its data.
      expect(smallest.parts.length, hex).toBeLessThanOrEqual(2);
      expect(sent).toContainEqual(Buffer.from(smallest.bytes));
    }
  });

  test('so is a command at every position, where no two are the same', async () => {
    const commands = Array.from({ length: 200 }, (_, n) => Buffer.of(0x1b, n % 2 ? 0x33 : 0x20, 32 + n));
    for (const culprit of commands) {
      const { sent, smallest } = await search(Buffer.concat(commands), failsOn(culprit));
      expect(sent.length).toBeLessThanOrEqual(15);
      expect(Buffer.from(smallest.bytes)).toEqual(Buffer.concat([bytes('1b40'), culprit]));
    }
  });
});

describe('a fault that needs context', () => {
  test('a setting far earlier, and a later command', async () => {
    const job = Buffer.concat([bytes('1b7410'), ...items.slice(1, -1), RED, bytes('"x" 0a')]);
    const { kept, sent, notices } = await search(job, failsOn(bytes('1b7410'), RED));
    expect(kept).toEqual(bytes('1b7410 1b7201'));
    expect(sent.length).toBeLessThanOrEqual(20);
    expect(notices).toEqual([]);
  });

  test('a setting that is switched on and off all through the job', async () => {
    const { kept, notices } = await search(RECEIPT, failsUnder(bytes('1b4501'), bytes('1d6b')));
    expect(kept.toString('hex')).toMatch(/^1b45011d6b4504(3\d){4}$/);
    expect(notices).toEqual([]);
  });

  test('three commands', async () => {
    const { kept } = await search(SMALL, failsOn(bytes('1b6101'), bytes('1b4500'), bytes('1b2d01')));
    expect(kept).toEqual(bytes('1b6101 1b4500 1b2d01'));
  });

  test('a style that shows only on text', async () => {
    const isRedText = (sent) => ['Total', 'Bye'].some((text) => failsOn(RED, Buffer.from(text))(sent));
    expect((await search(SMALL, isRedText)).kept).toEqual(bytes('1b7201 "Total" 0a'));
  });

  test('sheer volume', async () => {
    const job = bytes(Array.from({ length: 30 }, (_, n) => `"Line ${n + 10}" 0a`).join(' '));
    const { kept, notices } = await search(job, (sent) => sent.toString().split('Line').length > 12);
    expect(kept.toString()).toMatch(/^(Line \d\d\n){12}$/);
    expect(notices).toEqual([expect.stringMatching(/needs many commands/)]);
  });
});

describe('what is added to a trial', () => {
  test('is dropped if it shows the fault by itself', async () => {
    const mock = (sent) => sent.includes('Trial') || sent.includes(RED);
    const { smallest, notices } = await search(SMALL, mock);
    expect(Buffer.from(smallest.bytes)).toEqual(bytes('1b40 1b7201'));
    expect(notices).toEqual([expect.stringMatching(/shows the fault by itself/)]);
  });

  test('is dropped if it hides the fault', async () => {
    const mock = (sent) => !sent.includes(bytes('1b40')) && sent.includes(RED);
    const { smallest, notices } = await search(SMALL.subarray(2), mock);
    expect(Buffer.from(smallest.bytes)).toEqual(RED);
    expect(notices.at(-1)).toMatch(/might hide it/);
  });

  test('stays in the result if the fault needs it', async () => {
    const mock = failsOn(bytes('0a'), RED);
    const { smallest, notices } = await search(SMALL, mock);
    expect(mock(Buffer.from(smallest.bytes))).toBe(true);
    expect(notices).toEqual([expect.stringMatching(/part of the result/)]);
  });
});

describe('answers', () => {
  test('a job that never shows the fault is sent with a label, and as it is', async () => {
    const { outcome, smallest, sent } = await search(SMALL, () => false);
    expect([outcome, smallest]).toEqual(['not-shown', undefined]);
    expect(sent).toEqual([Buffer.concat([bytes('1b40 "Trial 1" 0a'), SMALL]), SMALL]);
  });

  test('a fault in every trial is no result', async () => {
    expect((await search(SMALL, () => true)).outcome).toBe('always-shown');
  });

  test('one wrong answer, wherever it falls, still leads to the culprit', async () => {
    const { trials } = await search(SMALL, failsOn(RED));
    let contradictions = 0;
    for (let wrong = 1; wrong <= trials; wrong++) {
      const flip = (verdict, { number }) => (number !== wrong ? verdict : verdict === 'yes' ? 'no' : 'yes');
      const { kept, notices } = await search(SMALL, failsOn(RED), flip);
      // A wrong no to the culprit on its own leaves one more command with it.
      expect(kept.toString('hex'), `trial ${wrong}`).toMatch(/^(1b4500)?1b7201$/);
      if (notices.some((notice) => notice.includes('contradict'))) contradictions++;
    }
    expect(contradictions).toBeGreaterThanOrEqual(trials - 3);
  });

  test('"again" sends the same parts under the next number', async () => {
    const { sent } = await search(SMALL, failsOn(RED), (verdict, { number }) =>
      number === 2 ? 'again' : verdict,
    );
    expect(sent[2].toString('latin1')).toBe(sent[1].toString('latin1').replace('Trial 2', 'Trial 3'));
  });

  test('"quit" keeps the smallest trial that showed the fault', async () => {
    const answers = ['yes', 'yes', 'no', 'quit'];
    const { outcome, smallest, trials } = await search(
      RECEIPT,
      () => true,
      () => answers.shift(),
    );
    expect([outcome, smallest.number, trials]).toEqual(['quit', 2, 4]);
  });

  test('"unsure" does not end the search', async () => {
    const unsure = (verdict, { number }) => (number === 2 ? 'unsure' : verdict);
    const { kept, notices } = await search(SMALL, failsOn(RED), unsure);
    expect(kept).toEqual(RED);
    expect(notices).toEqual([expect.stringMatching(/1 trial had no verdict/)]);
  });
});
