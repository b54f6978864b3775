import { describe, expect, it } from 'vitest';
import { loadProfile } from '../../../src/analysis/profiles.js';
import { FEATURES } from '../../../src/analysis/test-sheet/features.js';
import { secondsFor, SHEET_MILLIMETRES, TEST_SHEET } from '../../../src/analysis/test-sheet/sheet.js';
import { decode } from '../../support/decode.js';
import { paperOf } from '../../support/sheet-reader.js';
import { PRINTERS, profileFrom, SHEET, TRIED } from './support.js';

const bare = await profileFrom({
  name: 'a printer with text alone',
  extends: 'epson',
  width: 384,
  cutter: false,
  lacks: [
    'ESC t',
    'ESC M',
    'ESC $',
    'FS .',
    'ESC *',
    'GS v 0',
    'GS ( L',
    'GS 8 L',
    'GS k',
    'GS ( k',
    'GS h',
    'GS w',
  ],
});

describe('the test sheet', () => {
  it.each(
    [...PRINTERS.filter(({ name }) => TRIED.includes(name)), bare].map((profile) => [profile.name, profile]),
  )('is harmless and whole on %s', (_, profile) => {
    const { items, findings } = decode(SHEET, { profile, checks: [] });
    const commands = items.flatMap((item) => (item.kind === 'command' ? item.parsed.command : []));
    expect(commands.filter(({ writesNv, realtime }) => writesNv || realtime)).toEqual([]);
    expect(findings.filter(({ rule }) => /^(realtime-|truncated)/.test(rule))).toEqual([]);

    const { lines, height } = paperOf(SHEET, profile);
    const text = lines.map((line) => line.text).join('\n');
    for (const { number, label } of FEATURES) expect(text).toContain(`${number}) ${label}\n`);
    expect(text.match(/== [A-Z\d]/g)).toHaveLength(7);
    const kinds = lines.flatMap((line) => line.kinds);
    expect(kinds.filter((kind) => /pulse|beep|unprinted/.test(kind))).toEqual([]);
    expect(kinds.filter((kind) => kind === 'cut')).toHaveLength(profile.model.cutterGap === null ? 0 : 1);
    expect(height / 8).toBeLessThan(SHEET_MILLIMETRES * 1.05);
  });

  it('has no byte in an image or a symbol that could start a command', () => {
    for (const { label, bytes } of FEATURES) {
      const rest = Buffer.from(bytes)
        .toString('latin1')
        // eslint-disable-next-line no-control-regex -- the opcodes themselves
        .replace(/\x1b[*Z]|\x1d(v0|\(L|8L|\(k|k|Z)/g, '');
      const odd = [...Buffer.from(rest, 'latin1')].filter((byte) => byte > 0x7e || (byte < 0x20 && byte > 6));
      expect(
        odd.filter((byte) => byte !== 0x0a && byte !== 0x0d),
        label,
      ).toEqual([]);
    }
  });

  it('has no real-time sequence of any vendor', () => {
    for (const sequence of ['1004', '1005', '1014', '1000', '1d03', '1d04', '1d05'])
      expect(SHEET.includes(Buffer.from(sequence, 'hex'))).toBe(false);
  });

  it('is paced for the 256 bytes of a CSN-A2 on a fast line', async () => {
    const baud = 115200;
    const profile = await loadProfile('csn-a2');
    const overruns = (pace) => {
      let time = 0;
      const steps = TEST_SHEET.map((line) => {
        const step = `${time.toFixed(4)} > ${Buffer.from(line.bytes).toString('hex')}`;
        time += pace(line);
        return step;
      });
      return decode(steps, { profile }).findings.filter(({ rule }) => rule === 'overrun').length;
    };
    expect(overruns((line) => secondsFor(line, baud))).toBe(0);
    expect(overruns((line) => (line.bytes.length * 10) / baud / 2)).toBeGreaterThan(0);
  });
});
