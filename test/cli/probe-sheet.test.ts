import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadProfile } from '../../src/analysis/profiles.js';
import { run, temporaryFolder } from '../support/cli.js';
import { paperOf, readerOf } from '../support/sheet-reader.js';
import { eventually, mockPrinter, start } from '../support/tap.js';

const outputPath = () => join(temporaryFolder(), 'printer.json');
const received = (printer) => Buffer.concat(printer.connections.map(({ bytes }) => bytes()));
const sheetArgs = (printer, ...more) => [
  'probe',
  '--to',
  printer.address,
  '--timeout',
  '0.3',
  '--sheet',
  ...more,
];
const answerLater = (path, input) => run(['probe', '--sheet', '--no-print', '-o', path], { input });

/** Answers each `DLE EOT n` with the nth of these bytes. */
const withStatus = (...statuses) =>
  mockPrinter((socket) =>
    socket
      .on('end', () => socket.end())
      .on('data', (bytes) => {
        for (let at = 0; (at = bytes.indexOf('1004', at, 'hex')) >= 0; at += 2)
          socket.write(Buffer.of(statuses[bytes[at + 2] - 1]));
      }),
  );

describe('probe --sheet', () => {
  it('prints on a silent printer, asks, and writes a profile that render takes', async () => {
    const [printer, path, model] = [await mockPrinter(), outputPath(), await loadProfile('portable-58')];
    const probe = start(sheetArgs(printer, '-o', path));
    let [answered, reader] = [0, undefined];
    probe.child.stderr.on('data', () => {
      const shown = probe.stderr.slice(answered);
      if (!shown.endsWith('\n> ')) return;
      answered = probe.stderr.length;
      reader ??= readerOf(paperOf(received(printer), model));
      probe.child.stdin.write(`${reader(shown)}\n`);
    });
    expect(await probe.exited).toBe(0);
    expect(probe.stderr).toMatch(/does not answer\. It takes up to \d+ cm of paper/);
    expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({
      width: 384,
      cutter: false,
      twoByte: 'GB18030',
      codePages: { 6: 'Windows-1251' },
    });
    const paper = await run(['render', '--hex', '1c 2e 1b 74 06 c4 e0 0a', '--profile', path]);
    expect(paper.stdout).toContain('Да');
  });

  it('says so when nobody answers, and writes no file', async () => {
    const [printer, path] = [await mockPrinter(), outputPath()];
    const { status, stderr } = await run(sheetArgs(printer, '-o', path));
    expect(status).toBe(2);
    expect(stderr).toMatch(/nobody to answer.*--no-print/);
    expect(received(printer).includes('== END')).toBe(true);
    expect(readdirSync(join(path, '..'))).toEqual([]);
  });

  it('is not sent to a printer that is out of paper', async () => {
    const printer = await withStatus(0x1a, 0x32, 0x12, 0x72);
    const { status, stderr } = await run([...sheetArgs(printer), '--timeout', '20']);
    expect(status).toBe(2);
    expect(stderr).toMatch(/was not printed.*paper/);
    expect(received(printer).includes('TEST SHEET')).toBe(false);
  });

  it("is not sent to a printer of Star's language", async () => {
    const printer = await mockPrinter();
    const { status, stderr } = await run(sheetArgs(printer, '--profile', 'star-line'));
    expect(status).toBe(2);
    expect(stderr).toMatch(/was not printed.*Star/);
    expect(received(printer).includes('TEST SHEET')).toBe(false);
  });

  it('says that a sheet is cut short when the printer resets the connection', async () => {
    const printer = await mockPrinter((socket) =>
      socket.on('data', (bytes) => bytes.includes('TEST SHEET') && socket.resetAndDestroy()),
    );
    const { status, stderr } = await run(sheetArgs(printer, '-o', outputPath()), { input: '' });
    expect(status).toBe(2);
    expect(stderr).toMatch(/reset the connection\. The sheet (is|may be) cut short/);
  });

  it('checks the output before it connects', async () => {
    const [printer, path] = [await mockPrinter(), outputPath()];
    const { status, stderr } = await run(sheetArgs(printer, '-o', join(path, 'deeper.json')));
    expect([status, printer.connections.length]).toEqual([2, 0]);
    expect(stderr).toContain('its folder does not exist');
  });

  it('asks again after a bad answer, and keeps what was answered when the input ends', async () => {
    const path = outputPath();
    const { status, stderr } = await answerLater(path, 'y\n48\nmany\n48\n64\n48\n');
    expect(status).toBe(2);
    expect(stderr).toContain('"many" is not one of the answers');
    expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({ width: 576, fonts: ['12x24', '9x17'] });
  });

  it('does not put part of the answers in the place of an older profile', async () => {
    const path = outputPath();
    writeFileSync(path, '{"width": 384}');
    const { stdout } = await answerLater(path, 'y\n48\n48\n');
    expect(JSON.parse(stdout).width).toBe(576);
    expect(readFileSync(path, 'utf8')).toBe('{"width": 384}');
  });

  it.skipIf(process.platform === 'win32')('keeps the answers at Ctrl-C', async () => {
    const path = outputPath();
    const probe = start(['probe', '--sheet', '--no-print', '-o', path]);
    probe.child.stdin.write('y\n32\n32\n');
    await eventually(() => expect(probe.stderr).toContain('ruler B'));
    expect(await probe.stop('SIGINT')).toBe(130);
    expect(JSON.parse(readFileSync(path, 'utf8')).width).toBe(384);
  });

  it('writes nothing for a sheet that did not come out', async () => {
    const path = outputPath();
    expect((await answerLater(path, 'n\n')).status).toBe(2);
    expect(existsSync(path)).toBe(false);
  });
});
