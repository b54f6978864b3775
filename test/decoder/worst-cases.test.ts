// Input that would exhaust a decoder which held on to what it was sent, or to what it found.
import { expect, test } from 'vitest';
import { run } from '../support/cli.js';
import { bytes } from '../support/decode.js';

const everyMargin = Buffer.concat(
  Array.from({ length: 50_000 }, (_, n) => Buffer.of(0x1d, 0x4c, n & 0xff, 0, 0x1b, 0x33, 32 + (n >> 8))),
);

test.each([
  ['a claim of 4 GB', bytes('1d384c ffffffff 3070 300101 31 ff07 ffff 55*60000000'), /^2 errors, 0 warnings/],
  ['a barcode that never ends', bytes('1d6b04 41*20000000'), /^1 error/],
  ['a million findings', bytes('1b6107*1000000'), /^1,000,000 errors/],
  ['a picture made of requests', bytes('1d7630 00 4000 0030 100401*262144'), /^0 errors, 262,144 warnings/],
  ['requests that nobody answers', `< 16\n${'> 1d 72 01\n'.repeat(100_000)}`, /^0 errors, [\d,]{6} warnings/],
  ['a reply that never ends', `> 1d 49 42\n< 5f\n${`< ${'41'.repeat(500)}\n`.repeat(1000)}`, /^0 errors/],
  ['settings that never recur', everyMargin, /in 350,000 bytes/],
  ['padding without end', bytes('1b40 00*60000000'), /^No errors or warnings/],
])('%s is checked within a heap of 64 MiB', async (_, input, verdict) => {
  const { stdout, stderr } = await run(['check', '-'], { input, nodeOptions: ['--max-old-space-size=64'] });
  expect(stderr).toBe('');
  expect(stdout.trimEnd().split('\n').at(-1)).toMatch(verdict);
});
