// Tables that hold a profile to its manual. Bytes are written as `bytes` in ./decode.ts reads them.
import { expect, test } from 'vitest';
import { bytes, decode, profileNamed } from './decode.js';

/** A command that every vendor has, then text: a wrong length before it spoils one or the other. */
const SENTINEL = '1b45 00 "end"';

export const plain = (traffic, profile) => decode(traffic, { profile, checks: [] });

/** The printer's settings after these bytes. */
export const settingsAfter = (source, profile) => plain(`${source} "x"`, profile).items.at(-1).settings;

/** Why the printer passes over the last command of these bytes, if it does. */
export const whyIgnored = (source, profile) => plain(source, profile).items.at(-1).ignored;

export const actionOf = (source, profile) => plain(source, profile).items.at(-1).parsed.frame.action;

export const hex8 = (value) => value.toString(16).padStart(2, '0');
export const hex16 = (value) => hex8(value & 0xff) + hex8(value >> 8);

/** A command with a 16-bit length before `body`. */
export const counted = (opcode, body) => `${opcode} ${hex16(bytes(body).length)} ${body}`;

function framedAs(source, profile) {
  const { sent, items, loud } = plain(`${source} ${SENTINEL}`, profile);
  expect(sent.map(({ length }) => length)).toEqual([bytes(source).length, 3, 3]);
  expect(loud).toEqual([]);
  return { ...sent[0], command: items[0].parsed.command };
}

/**
 * Rows are `[mnemonic, bytes, words]`, the last being part of the name and summary. Each is also read under
 * the union. Together they must reach every declaration of the profile, so that it has no command too many.
 */
export function testCommands(profile, rows, declared = profileNamed(profile).dialects[0].commands) {
  test.each(rows)('%s: %s', (mnemonic, source, words = '') => {
    const item = framedAs(source, profile);
    expect(item.mnemonic).toBe(mnemonic);
    // These two are part of too many other words.
    if (words === 'on' || words === 'off') expect(item.summary).toBe(words);
    else expect(`${item.name}: ${item.summary}`).toContain(words);
    expect(framedAs(source, 'union').mnemonic).toBe(mnemonic);
  });

  test('the profile has no other command', () => {
    const reached = new Set(rows.map(([, source]) => framedAs(source, profile).command));
    const others = declared.filter((command) => !reached.has(command));
    expect(others.map(({ mnemonic, name }) => `${mnemonic} ${name}`)).toEqual([]);
  });
}

const rulesOf = (source, profile) =>
  plain(`${source} ${SENTINEL}`, profile).loud.map((label) => label.split('@')[0]);

/**
 * Rows are `[title, bytes, legal, illegal]`. In the bytes, `nn` stands for the value and `nnnn` for it in
 * 16 bits; or they are a function of it. What is legal for the profile must be legal under the union.
 */
export function testRanges(profile, rows, rules = ['range']) {
  test.each(rows)('%s', (_, template, legal, illegal) => {
    const write = (value) =>
      typeof template === 'function'
        ? template(value)
        : template.replace('nnnn', hex16(value)).replace('nn', hex8(value));
    for (const value of legal) {
      expect(rulesOf(write(value), profile), `${value} is legal`).toEqual([]);
      expect(rulesOf(write(value), 'union'), `${value} is legal in the union`).toEqual([]);
    }
    for (const value of illegal)
      expect(rules, `${value} is illegal`).toContain(rulesOf(write(value), profile)[0]);
  });
}

/** Rows are `[m, legal data, illegal data]`. Below 65, `GS k` ends in NUL; from there on it has a count. */
export function testBarcodes(profile, rows) {
  const barcode = (m) => (data) =>
    `1d6b ${hex8(m)} ${m < 65 ? `"${data}" 00` : `${hex8(data.length)} "${data}"`}`;
  testRanges(
    profile,
    rows.map(([m, legal, illegal]) => [`GS k ${m}`, barcode(m), legal, illegal]),
    ['range', 'barcode-data'],
  );
}

/** Rows are `[request, reply, expected]`: the status flags that are set, or words of its summary.
 * A fourth entry is the offset of the request, where something goes before it. */
export function testReplies(profile, rows) {
  test.each(rows)('%s is answered by %s', (request, reply, expected, answers = 0) => {
    const { replies, findings } = plain([`> ${request}`, `< ${reply}`], profile);
    expect(replies).toMatchObject([{ answers, length: bytes(reply).length }]);
    expect(findings.filter(({ rule }) => /^un(answered|expected)/.test(rule))).toEqual([]);
    if (typeof expected === 'string') expect(replies[0].summary).toContain(expected);
    else
      expect(
        Object.keys(replies[0].status)
          .filter((flag) => replies[0].status[flag])
          .sort(),
      ).toEqual(expected.toSorted());
  });
}

/** Rows are `[n, bytes, text]` for `ESC t n`. The characters are those of the published code pages. */
export function testCodePages(profile, rows, before = '') {
  test.each(rows)('ESC t %i prints %s as %s', (n, source, text) => {
    expect(plain(`${before} 1b74 ${hex8(n)} ${source}`, profile)).toMatchObject({ text, loud: [] });
  });
}

/** `ESC R` 0 to 13, on which the manuals agree, as a sample of each variant. */
const NATIONAL = [
  [0, '#$@', '#$@'],
  [1, '@{}', 'àéè'],
  [2, '[~', 'Äß'],
  [3, '#', '£'],
  [4, '[]', 'ÆÅ'],
  [5, '$@', '¤É'],
  [6, '`~', 'ùì'],
  [7, '#\\', '₧Ñ'],
  [8, '\\', '¥'],
  [9, '$\\', '¤Ø'],
  [10, '$^', '$Ü'],
  [11, '@`', 'á`'],
  [12, '@`', 'áü'],
  [13, '\\', '₩'],
];

export function testNationalVariants(profile, more = []) {
  test.each([...NATIONAL, ...more])('ESC R %i prints %s as %s', (n, ascii, text) => {
    expect(plain(`1b52 ${hex8(n)} "${ascii}"`, profile)).toMatchObject({ text, loud: [] });
  });
}

/** Rows are `[sequence, whether the printer acts on it]` inside a raster image. */
export function testRealtime(profile, rows) {
  test.each(rows)('%s in pixels is acted on: %s', (sequence, acts) => {
    const { findings } = plain(`1d7630 00 ${hex16(bytes(sequence).length)} 0100 ${sequence}`, profile);
    expect(findings.map(({ rule, offset }) => `${rule}@${offset}`)).toEqual(
      acts ? ['realtime-collision@8'] : [],
    );
  });
}

/** Other vendors' commands, which the manual does not list. */
export function testLacks(profile, sources) {
  test.each(sources)('%s is not in the manual', (source) => {
    const { sent, loud } = plain(`${source} ${SENTINEL}`, profile);
    expect(sent[0].length).toBe(bytes(source).length);
    expect(loud).toEqual([expect.stringContaining('unsupported-command@0')]);
  });
}

/** Rows are `[title, bytes, mnemonics]` of a manual's worked example, with `-` for a run of text. */
export function testExamples(profile, rows) {
  test.each(rows)('%s', (_, source, mnemonics) => {
    for (const reader of [profile, 'union']) {
      const { sent, loud } = plain(source, reader);
      expect(sent.map(({ mnemonic = '-' }) => mnemonic).join(', ')).toBe(mnemonics);
      expect(loud).toEqual([]);
    }
  });
}
