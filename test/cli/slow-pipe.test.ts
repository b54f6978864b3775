// A pipe that pauses in the middle of a fault.
import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { run, sample } from '../support/cli.js';
import { bytes } from '../support/decode.js';
import { eventually, start } from '../support/tap.js';

const job = readFileSync(sample('long-qr-code.bin'));
const PAUSE_AT = 2700;

async function fedSlowly(args) {
  const reader = start([...args, '--json', '-']);
  reader.child.stdin.write(job.subarray(0, PAUSE_AT));
  await (args[0] === 'dump'
    ? eventually(() => expect(reader.stdout).toContain('QR: store data'))
    : setTimeout(2000));
  reader.child.stdin.end(job.subarray(PAUSE_AT));
  return { status: await reader.exited, records: reader.records() };
}

test('check finds what it finds in the file', async () => {
  const whole = await run(['check', '--json', sample('long-qr-code.bin')]);
  expect(whole.records()).toContainEqual(
    expect.objectContaining({ rule: 'length-mismatch', severity: 'error' }),
  );
  expect(await fedSlowly(['check'])).toEqual({ status: 1, records: whole.records() });
});

test('dump lists the items during the pause, and ends with the same items and findings', async () => {
  const byKind = (records) =>
    records.toSorted((a, b) => Number(a.kind === 'finding') - Number(b.kind === 'finding'));
  const whole = await run(['dump', '--json', sample('long-qr-code.bin')]);
  expect(byKind((await fedSlowly(['dump'])).records)).toEqual(byKind(whole.records()));
});

test('--live gives a finding while the pipe is open, even if the till never stops polling', async () => {
  const reader = start(['check', '--json', '--live', '-']);
  reader.child.stdin.write(bytes('1b40 1b6107'));
  const polls = setInterval(() => reader.child.stdin.write(bytes('100401')), 100);
  await eventually(() => expect(reader.records()).toMatchObject([{ rule: 'range' }])).finally(() =>
    clearInterval(polls),
  );
});

test('the summary says when a limit cut the analysis short', async () => {
  const { stdout, status } = await run(['check', '-'], { input: bytes('1b40 411b240000*5000 0a') });
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/^No errors.* 1 place could not be checked in full/),
  ]);
});
