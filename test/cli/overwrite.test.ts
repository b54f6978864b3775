import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { extract } from '../../src/cli/commands/extract.js';
import { fix } from '../../src/cli/commands/fix.js';
import { render } from '../../src/cli/commands/render.js';
import { report } from '../../src/cli/commands/report.js';
import { inputsOf, refuseToOverwrite } from '../../src/cli/output/overwrite.js';
import { refuseToRecordOver } from '../../src/cli/tap/config.js';
import { btsnoop, packetLogger } from '../support/bluetooth.js';
import { bytes, fromHex } from '../support/captures.js';
import { BIN, run, sample, temporaryFolder } from '../support/cli.js';
import { eventually, start } from '../support/tap.js';

const TEA = '\x1b@Tea\n\x1dVB\x00';
const PCAP = fs.readFileSync(sample('healthy.pcap'));
const HCI = [{ time: 1, sent: true, type: 1, body: fromHex('030c00') }];
const isWindows = process.platform === 'win32';

const COMMANDS = {
  extract: (path, flags) => extract(path, { direction: 'to-printer', ...flags }),
  fix,
  report,
  render,
};
const WRITES = { extract: 'job', fix: 'job', report: 'report', render: 'png' };

/** What a file holds, the words that name it, and the kind that may replace it. */
const FILES = [
  ['a job', TEA, 'a raw job', 'job'],
  ['a plain receipt', 'Tea 2.50\nTotal 2.50\n', 'a raw job', 'job'],
  ['replies', '\x16\x12\x12', 'a raw job', 'job'],
  ['pcap', PCAP, 'a capture (pcap)'],
  ['pcapng', fs.readFileSync(sample('drawer-opens.pcapng')), 'a capture (pcapng)'],
  ['btsnoop', btsnoop(HCI), 'a capture (btsnoop)'],
  ['PacketLogger', packetLogger([...HCI, ...HCI]), 'a capture (packetlogger)'],
  ['gzip', gzipSync(PCAP), 'gzip'],
  ['a transcript', '> 1b 40 10 04 01\n< 16\n', 'transcript'],
  ['hex', '1b 40 41 0a\n', 'hex'],
  ['hex in UTF-16', Buffer.from('\ufeff1b 40 41 0a\r\n', 'utf16le'), 'hex'],
  ['xxd', '00000000: 1b40 410a                                .@A.\n', 'hexdump'],
  ['strace', 'write(3, "\\33@Tea\\n", 6)                = 6\n', 'strace'],
  ['a terminal session', 'Script started on 2024-01-01\n', 'a log'],
  ['a profile', '{"extends": "epson", "width": 512}', 'a profile file', 'profile'],
  ['a profile in UTF-16', Buffer.from('\ufeff{"width": 512}', 'utf16le'), 'a profile file', 'profile'],
  ['other JSON', '{\n  "name": "till",\n  "version": "1"\n}', 'JSON'],
  ['JSON records', '{"kind":"text"}\n{"kind":"text"}\n', 'JSON'],
  ['a page', '<!DOCTYPE html>\n<title>Menu</title>', 'a web page'],
  ['PNG', fromHex('89504e470d0a1a0a 0000000d 49484452'), 'a PNG', 'png'],
  ['JPEG', fromHex('ffd8ffe0 0010 4a46494600'), 'a picture'],
  ['PDF', '%PDF-1.7\n', 'a document'],
  ['zip', fromHex('504b0304 1400 0000'), 'a zip archive'],
  ['tar', bytes('a', Buffer.alloc(256), 'ustar\0'), 'an archive'],
  ['ELF', fromHex('7f454c46 020101'), 'a program'],
  ['a script', '#!/bin/sh\nls\n', 'a program'],
];

let folder;
const at = (name) => join(folder, name);
const read = (path) => fs.readFileSync(path, 'latin1');
function put(name, content) {
  fs.writeFileSync(at(name), bytes(content));
  return at(name);
}

beforeEach(() => {
  folder = temporaryFolder();
  const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => stderr.mockRestore());
});

describe.each(Object.entries(COMMANDS))('%s', (name, command) => {
  // Every output is named .png, since the name must not count.
  test.each(FILES)('over %s', async (_, content, words, kind) => {
    const [input, output] = [put('in', TEA), put('out.png', content)];
    await command(input, { output: at('new.png') });
    if (kind !== WRITES[name]) {
      const { message } = await command(input, { output }).catch((error) => error);
      expect(message).toContain(words);
      expect(message).toContain('another name, or add --overwrite');
      expect(fs.readFileSync(output)).toEqual(bytes(content));
    }
    await command(input, { output, overwrite: kind !== WRITES[name] });
    expect(read(output)).toBe(read(at('new.png')));
    expect(fs.readdirSync(folder)).toEqual(['in', 'new.png', 'out.png']);
  });

  test('replaces an empty file, then its own output, which is refused to the others', async () => {
    const output = put('out.png', '');
    await command(put('in', TEA), { output });
    const first = read(output);
    await command(put('in', TEA.replace('Tea', 'Coffee')), { output });
    expect(read(output)).not.toBe(first);
    for (const other of Object.keys(COMMANDS).filter((each) => WRITES[each] !== WRITES[name]))
      await expect(COMMANDS[other](at('in'), { output })).rejects.toThrow('--overwrite');
  });

  test.each(['replies', 'profile', 'profileDb'])('keeps the file of %s', async (flag) => {
    const content = { replies: '\x16', profile: '{}', profileDb: '{"profiles": {"A": {}}, "encodings": {}}' }[
      flag
    ];
    const output = put('out.png', content);
    await expect(command(put('in', TEA), { output, [flag]: output })).rejects.toThrow('is an input');
  });

  test('replaces its input only with --overwrite, and only by a run that succeeds', async () => {
    const input = put('in.png', '1b 40 41 0a\n');
    fs.linkSync(input, at('link.png'));
    await expect(command(input, { output: at('link.png') })).rejects.toThrow('is an input');
    await command(input, { output: at('new.png') });
    await command(input, { output: input, overwrite: true });
    expect(read(input)).toBe(read(at('new.png')));

    const broken = `${'1b 40 41 0a\n'.repeat(20)}1b 4g\n`;
    put('in.png', broken);
    await expect(command(input, { output: input, overwrite: true, format: 'hex' })).rejects.toThrow('4g');
    expect([read(input), fs.readdirSync(folder)]).toEqual([broken, ['in.png', 'link.png', 'new.png']]);
  });
});

test.each(FILES)('a profile file or a recording over %s', (_, content, words, kind) => {
  const output = put('out.json', content);
  const write = (kind) => () => refuseToOverwrite(output, { kind, inputs: [] });
  if (kind === 'profile') expect(write('profile')).not.toThrow();
  else expect(write('profile')).toThrow(words);
  expect(write('recording')).toThrow('already exists');
});

test('the files that a profile builds on are inputs, and a built-in name is none', () => {
  const base = put('base.json', '{"extends": "./shop.json"}');
  const inputs = inputsOf(undefined, { from: put('shop.json', '{"extends": "base.json"}') });
  expect(() => refuseToOverwrite(base, { kind: 'profile', inputs })).toThrow('is an input');
  expect(inputsOf(undefined, { profile: 'epson' }).filter(Boolean)).toEqual([]);
});

test('a recording does not replace the profile file unnoticed', () => {
  const profile = put('shop.json', '{}');
  expect(() => refuseToRecordOver({ listen: '0', profile, record: profile })).toThrow('is an input');
  refuseToRecordOver({ listen: '0', profile, record: profile, overwrite: true });
  expect(process.stderr.write).toHaveBeenCalledWith(expect.stringContaining('will replace it'));
});

test.each(['1b 40 41 0a\n', '%PDF-1.7\n', '{"total": 2}\n'])(
  'a job that holds %j is written twice',
  async (job) => {
    const flags = { format: 'raw', output: at('out') };
    for (const name of ['extract', 'extract', 'fix']) await COMMANDS[name](put('in', job), flags);
    for (const other of [job.slice(0, -1), `${job}\n`])
      await expect(COMMANDS.extract(put('in', other), flags)).rejects.toThrow('--overwrite');
    expect(read(at('out'))).toBe(job);
  },
);

test('render writes none of its numbered files if one is refused', async () => {
  const [input, output] = [put('in', TEA.repeat(4)), at('out.png')];
  put('out-3.png', PCAP);
  await expect(render(input, { output })).rejects.toThrow('out-3.png is a capture');
  expect(fs.readdirSync(folder)).toEqual(['in', 'out-3.png']);
  await render(put('out-1.png', TEA.repeat(4)), { output, overwrite: true });
  for (const job of [1, 2, 3, 4]) expect(read(at(`out-${job}.png`)).slice(1, 4)).toBe('PNG');
});

test('--follow cannot replace what it follows', async () => {
  const output = put('in', TEA);
  await expect(COMMANDS.extract(output, { output, follow: true, overwrite: true })).rejects.toThrow(
    '--follow',
  );
});

test.skipIf(isWindows)('devices and links are written through', async () => {
  const input = put('in', TEA);
  for (const name of ['extract', 'fix', 'report']) await COMMANDS[name](input, { output: '/dev/null' });
  fs.symlinkSync(at('later'), at('link'));
  await fix(input, { output: at('link') });
  expect([fs.statSync('/dev/null').isCharacterDevice(), read(at('later'))]).toEqual([true, TEA]);
});

describe('through the command', () => {
  test('a capture is kept with status 2, and replaced with --overwrite', async () => {
    const args = ['report', sample('paper-out.pcap'), '-o', put('b.pcap', PCAP)];
    expect(await run(args)).toMatchObject({
      status: 2,
      stderr: `escpos-inspect: ${at('b.pcap')} is a capture (pcap), not a report. Give another name, or add --overwrite.\n`,
    });
    expect((await run([...args, '--overwrite'])).status).toBe(0);
    expect(read(at('b.pcap'))).toMatch(/^<!doctype html>/);
  });

  test('standard output is not appended to the input', () => {
    const file = fs.openSync(put('in', TEA), 'a');
    const { status } = spawnSync(process.execPath, [BIN, 'extract', at('in')], { stdio: ['ignore', file] });
    fs.closeSync(file);
    expect([status, read(at('in'))]).toEqual([2, TEA]);
  });

  test.each([[[]], [['--overwrite']]])('extract --follow %j grows its file', async (flags) => {
    start(['extract', put('in', TEA), '--follow', '-o', put('out', 'old'), ...flags]);
    await eventually(() => expect(read(at('out'))).toBe(TEA));
    fs.appendFileSync(at('in'), TEA);
    await eventually(() => expect(read(at('out'))).toBe(TEA + TEA));
  });
});
