import { existsSync, lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hexOf } from '../../checks/cases.js';
import { run, sample, temporaryFolder } from '../../support/cli.js';
import { bytes, decode } from '../../support/decode.js';

const fix = (job, ...flags) => run(['fix', '--hex', hexOf(job), ...flags]);
const TEA = '1b40 "Th" c3a9 " vert" 0a 1d564200';
/** In CP437, "é" is 82. */
const MENDED_TEA = '1b40 "Th" 82 " vert" 0a 1d564200';

test('writes the mended job, and lists the edits with their repeats grouped', async () => {
  const { status, bytes: output, stderr } = await fix(`${TEA} `.repeat(7), '-o', '-');
  expect(output).toEqual(bytes(`${MENDED_TEA} `.repeat(7)));
  expect(stderr).toMatch(
    /^mended utf8-text .*\n {2}at 4, 20, 36, 52, 68, … \(7 times\): replace c3 a9 with 82\n/,
  );
  expect(stderr).toMatch(/Wrote 105 bytes to standard output with 7 edits\. .* no errors or warnings/);
  expect(status).toBe(0);
});

test('says what it could not mend, at its offset in the input, and exits 1', async () => {
  const { status, bytes: output, stderr } = await fix(`${TEA} ${TEA}`, '--only', 'range', '-o', '-');
  expect(output).toEqual(bytes(`${TEA} ${TEA}`));
  expect(stderr).toMatch(/^Not mended\nwarning utf8-text 2 times, offsets \d, \d+\n/);
  expect(status).toBe(1);
});

test('a dry run writes nothing, and can list the edits as JSON', async () => {
  const path = join(temporaryFolder(), 'out.bin');
  const { records, stderr } = await fix(`${TEA} ${TEA}`, '--dry-run', '--json', '--job', '2', '-o', path);
  expect(records()).toEqual([
    { kind: 'edit', stream: 0, offset: 20, remove: 2, insert: '82', rules: ['utf8-text'] },
  ]);
  expect(stderr).toContain('Would write 15 bytes with 1 edit.');
  expect(existsSync(path)).toBe(false);
});

test('a capture with nothing to mend comes out as extract gives it', async () => {
  const capture = sample('paper-out.pcap');
  const [fixed, extracted] = await Promise.all([run(['fix', capture, '-o', '-']), run(['extract', capture])]);
  expect(fixed).toMatchObject({ status: 0, bytes: extracted.bytes });
});

test('streams that are interleaved come out one after another, each with its own offsets', async () => {
  const log = [
    'write(3, "\\33@One ", 6) = 6',
    'write(4, "\\33@Th\\303\\251 vert\\n\\35VB\\0", 16) = 16',
    'write(3, "tea\\n\\35VB\\0", 8) = 8',
  ];
  const { bytes: output, stderr } = await run(['fix', '-', '-o', '-'], { input: `${log.join('\n')}\n` });
  expect(output).toEqual(bytes(`1b40 "One tea" 0a 1d564200 ${MENDED_TEA}`));
  expect(stderr).toContain('at 4 in stream 1: replace c3 a9 with 82');
});

test('ports a job to another printer’s page numbers', async () => {
  // Page 16 is Windows-1252 for Epson, but Windows-1256 for HP.
  const job = '1b40 1b7410 "Caf" e9 20 80 0a';
  const { status, bytes: output } = await fix(
    job,
    '--from',
    'epson',
    '--profile',
    'hp-engage-one',
    '-o',
    '-',
  );
  expect([status, decode(output, { profile: 'hp-engage-one' }).text]).toEqual([0, 'Café €']);
});

test('rewrites what the printer lacks', async () => {
  const graphic = '1d284c 2a00 3070 30 0101 31 1000 1000 f00f*16 1d284c 0200 3032';
  const { status, bytes: output } = await fix(`1b40 ${graphic}`, '--profile', 'portable-58', '-o', '-');
  expect([status, output]).toEqual([0, bytes('1b40 1d763000 0200 1000 f00f*16')]);
});

test('a run that fails leaves the old output as it was, and nothing beside it', async () => {
  const folder = temporaryFolder();
  const path = join(folder, 'out.bin');
  writeFileSync(path, 'old');
  expect((await fix(TEA, '--job', '9', '-o', path)).status).toBe(2);
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['out.bin'], 'old']);
});

test.skipIf(process.platform === 'win32')('writes through a link, but never over its input', async () => {
  const folder = temporaryFolder();
  const [path, link] = [join(folder, 'job.bin'), join(folder, 'link.bin')];
  writeFileSync(path, bytes(TEA));
  symlinkSync(path, link);
  expect(await run(['fix', path, '-o', link])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is an input'),
  });
  expect(readFileSync(path)).toEqual(bytes(TEA));
  await fix(TEA, '-o', link);
  expect([lstatSync(link).isSymbolicLink(), readFileSync(path)]).toEqual([true, bytes(MENDED_TEA)]);
});

test.each([
  [[], 'no output'],
  [['--dry-run', '--only', 'utf8-txet'], 'utf8-text'],
  [['--dry-run', '--job', '0'], 'numbered from 1'],
  [['--dry-run', '--from', 'epson'], 'Add --profile'],
  [['--json', '-o', '-'], 'both use standard output'],
  [['-o', 'no/such/folder/job.bin'], 'its folder does not exist'],
])('%j exits 2 with one line', async (flags, words) => {
  const { status, stdout, stderr } = await fix(TEA, ...flags);
  expect([status, stdout, stderr.split('\n').length]).toEqual([2, '', 2]);
  expect(stderr).toContain(words);
});

test('check offers it only where there is an edit', async () => {
  const [mendable, other] = await Promise.all(
    [TEA, '1b7e'].map((job) => run(['check', '--hex', hexOf(job)])),
  );
  expect(mendable.stdout).toMatch(
    /\n"escpos-inspect fix INPUT -o FILE" can mend 1 finding\.\n[^\n]*1 warning[^\n]*\n$/,
  );
  expect(other.stdout).not.toContain('escpos-inspect fix');
});
