import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { allProfiles, loadProfile } from '../../../src/analysis/profiles.js';
import { UserError } from '../../../src/common/errors.js';
import { ROOT, temporaryFolder } from '../../support/cli.js';
import { decode } from '../../support/decode.js';

function file(content, name = 'mine.json', folder = temporaryFolder()) {
  const path = join(folder, name);
  writeFileSync(
    path,
    typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
  );
  return path;
}

async function refusal(...args) {
  const error = await loadProfile(...args).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UserError);
  expect(error.message).not.toMatch(/\p{Cc}/u);
  return error.message;
}

const under = async (content, traffic) =>
  decode(traffic, { profile: await loadProfile(file(content)), checks: [] });

describe('names', () => {
  test.each([
    ['EPSON', 'epson'],
    ['Epson TM-T88V', 'epson-tm-t88v'],
    ['TM-T88V', 'epson-tm-t88v'],
    ['STP-103III', 'bixolon-stp-103iii'],
  ])('%s is %s', async (typed, name) => expect((await loadProfile(typed)).name).toBe(name));

  test.each([
    ['epsom', 'Did you mean epson'],
    ['tm-t88', 'epson-tm-t88'],
    ['', 'there is no profile'],
  ])('"%s" is refused', async (typed, text) => expect(await refusal(typed)).toContain(text));

  test('a database shadows nothing, and wins when the spelling does not decide', async () => {
    const entry = { vendor: 'Listed' };
    const profileDb = file({ profiles: { Epson: entry, 'POS-5890': entry, sunmi: entry, 'TM-T88V': entry } });
    const nameOf = async (typed) => (await loadProfile(typed, { profileDb })).name;
    const typed = ['Epson', 'db:epson', 'pos-5890', 'POS-5890', 'Pos-5890', 'sunmi', 'db:sunmi', 'tm-t88v'];
    expect(await Promise.all(typed.map(nameOf))).toEqual([
      ...['epson', 'db:Epson', 'pos-5890', 'POS-5890', 'POS-5890', 'sunmi', 'db:sunmi', 'TM-T88V'],
    ]);
    const names = (await allProfiles({ profileDb })).map(({ name }) => name);
    expect(new Set(names).size).toBe(names.length);
  });

  test('a bad database is reported under a built-in profile too', async () => {
    expect(await refusal('epson', { profileDb: file({ width: 384 }) })).toContain('use --profile');
    expect(await refusal('epson', { profileDb: temporaryFolder() })).toContain('it is a folder');
  });
});

describe('a user’s file', () => {
  test('works as the manual’s example says', async () => {
    const [, example] = /```json\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs', 'profiles.md'), 'utf8'));
    const profile = await loadProfile(file(example, 'kitchen.json'));
    const loud = (traffic) => decode(traffic, { profile, checks: [] }).loud;
    expect(profile).toMatchObject({ name: 'kitchen', model: { width: 384 }, powerOn: { areaWidth: 384 } });
    expect(decode('1b7406 c0 1b7410 c0', { profile, checks: [] }).text).toBe('АÀ');
    expect(loud('1b742e')).toEqual(['range@2 error']);
    expect(loud('1d5600')).toEqual(['unsupported-command@0 error']);
    expect(loud('1d284c 0200 3032')).toEqual(['unsupported-command@0 error']);
    expect(loud('1d286b 0300 3051 30')).toEqual(['unsupported-command@0 error']);
    expect(loud('1d286b 0300 3151 30 1b42 0101')).toEqual([]);
    expect(loud('1d7630 00 0100 0001 00*256')).toEqual(['range@6 error']);
  });

  test.each([
    ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16 with a mark', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 without one', (text) => Buffer.from(text, 'utf16le')],
    ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ])('may be %s', async (_, encode) => {
    expect((await loadProfile(file(encode('{"title": "Küche"}')))).title).toBe('Küche');
  });

  test('sets what holds at power-on and after a reset', async () => {
    expect((await under({ codePage: 'cp1251' }, 'c0 1b7400 c0 1b40 c0')).text).toBe('А└А');
    expect((await under({ twoByte: 'gbk' }, 'd6d0')).text).toBe('中');
    expect((await under({ extends: 'portable-58', width: 400 }, 'd6d0')).text).toBe('中');
  });

  test('can give a printer a cutter, and limit its fonts', async () => {
    const content = { extends: 'bixolon-stp-103iii', cutter: true, fonts: ['12x24'] };
    expect((await under(content, '1d564200 1b4d01')).loud).toEqual(['range@6 error']);
  });

  test('opens whole where it names commands that its model has not', async () => {
    const content = {
      extends: 'epson-tm-t88v',
      lacks: ['US z', 'ESC Z', 'Real-time peeler status', 'Cutting: reserve a cut'],
      adds: ['ESC 5'],
      ranges: { 'ESC B': { n: '1-2' } },
    };
    expect((await under(content, '1b35 1b42 0202 1b42 0302 1f7a01')).loud).toEqual([
      'range@8 error',
      'unsupported-command@10 warning',
    ]);
  });

  test('adds the usual meaning of a command, and keeps that of its base', async () => {
    const { sent, loud } = await under({ extends: 'epson', adds: ['ESC B', 'ESC v'] }, '1b42 0202 1b76 0a');
    expect([sent.map(({ length }) => length), loud]).toEqual([[4, 2, 1], []]);
  });

  test('names commands in the language of its base', async () => {
    const { loud } = await under({ extends: 'star-mpop', lacks: ['ESC d'] }, '1b69 0000 1b6403');
    expect(loud).toEqual(['unsupported-command@4 error']);
  });

  test('may change one of its base’s figures', async () =>
    expect((await loadProfile(file({ extends: 'csn-a2', buffer: 4096 }))).throughput).toMatchObject({
      speed: 60,
      buffer: 4096,
    }));

  test('lists quirks, and keeps those of its base', async () => {
    const quirk = { command: 'gs k 73', when: { n: '0-3' }, symptom: 'hangs\x1b[2J', workaround: 'Pad it' };
    const profile = await loadProfile(file({ extends: 'pos-5890', quirks: [quirk] }));
    const { findings } = decode('1d6b49 03 "{Ba" 1d6b49 04 "{Bab" 1d7630 00 0100 3000 18*48', { profile });
    expect(findings.filter(({ severity }) => severity !== 'note')).toMatchObject([
      { offset: 0, message: expect.stringContaining('hangs\\x1b'), hint: 'Pad it. Source: mine.json.' },
      { offset: 15, rule: 'model-quirk' },
    ]);
  });

  test('holds after HP changes its emulation', async () => {
    const { items, loud } = await under(
      { extends: 'hp-engage-one', lacks: ['ESC p'] },
      '1f030701 1b70001010',
    );
    expect(items[1].profile).not.toBe(items[0].profile);
    expect(loud).toEqual(['unsupported-command@4 error']);
  });

  test('extends another file, but not in a circle', async () => {
    const folder = temporaryFolder();
    file({ extends: 'epson', width: 400 }, 'base.json', folder);
    const child = file({ extends: 'base.json', dpi: 180, _note: 'till 3' }, 'child.json', folder);
    expect((await loadProfile(child)).model).toMatchObject({ width: 400, dpi: 180 });
    file({ extends: 'child.json' }, 'base.json', folder);
    expect(await refusal(child)).toContain('leads round');
  });

  test.each([
    ['', 'is empty'],
    ['{\n  "width": 384,\n}', 'line 3, column 1'],
    ['\x1b@', 'is not JSON'],
    [[], 'holds no object'],
    [{ profiles: {} }, '--profile-db'],
    [{ widht: 384 }, 'Did you mean width?'],
    [{ extends: 'epsom' }, 'Did you mean epson'],
    [{ extends: 'gone.json' }, 'no such file'],
    [{ width: '58mm' }, 'width is "58mm". Give a whole number of dots'],
    [{ width: 58 }, 'width is 58'],
    [{ fonts: [] }, 'at least font A'],
    [{ columns: [44, 0] }, 'columns[1] is 0'],
    [{ fonts: ['12x24'], columns: [44, 56] }, 'no more numbers than there are fonts'],
    [{ font: 'Z' }, 'A, B or C'],
    [{ fonts: [12] }, 'fonts[0] is 12'],
    [{ cutter: 'no' }, 'true, false'],
    [{ codePages: { 256: 'CP437' } }, '0 to 255'],
    [{ codePages: { 1: 'base64' } }, 'codePages.1 is "base64"'],
    [{ twoByte: 'CP437' }, '"GBK"'],
    [{ lacks: 'QR' }, 'Give a list'],
    [{ lacks: ['ESC ~'] }, 'lacks[0] is "ESC ~"'],
    [{ lacks: ['GS k 200'] }, 'lacks[0] is "GS k 200"'],
    [{ ranges: { 'GS v 0': { z: 1 } } }, 'It has m, x and y'],
    [{ ranges: { 'GS v 0': { y: '9-1' } } }, 'rising ranges'],
    [{ quirks: {} }, 'Give a list'],
    [{ quirks: [{ command: 'ESC M' }] }, 'an effect or a symptom'],
    [{ quirks: [{ command: 'ESC M', efect: 'ignored' }] }, 'has no key "efect"'],
    [{ quirks: [{ command: 'ESC M', effect: 'hangs' }] }, 'prints-parameters'],
    [{ quirks: [{ command: 'ESC M', effect: 'ignored', when: { y: 1 } }] }, 'It has n'],
    [{ quirks: [{ command: 'ESC M', effect: 'ignored', when: { n: { multipleOf: 0 } } }] }, 'multipleOf'],
    [{ speed: 60 }, 'go together'],
    [{ speed: '60', buffer: 4096 }, 'millimetres a second'],
    [{ speed: 60, buffer: 4 }, 'buffer is 4'],
  ])('%j is refused', async (content, text) => expect(await refusal(file(content))).toContain(text));
});
