// A person with the printed test sheet in hand, who knows only that paper and the words of each question.
import { layOut } from '../../src/paper/index.js';
import { decode } from './decode.js';

/** The lines of the paper. Each has its text, where each character stands, and what else is on it. */
export function paperOf(job, profile) {
  const sheets = layOut(decode(Buffer.from(job), { profile, checks: [] }).items);
  const lines = sheets.flatMap(({ marks }) => {
    const byFoot = new Map();
    for (const mark of marks) {
      const foot = mark.y + mark.height;
      const line = byFoot.get(foot) ?? { foot, text: '', places: [], kinds: [] };
      byFoot.set(foot, line);
      line.kinds.push(mark.kind);
      mark.cells?.forEach((cell, index) => {
        line.text += cell;
        line.places.push(mark.x + index * mark.pitch);
      });
    }
    return [...byFoot.values()].sort((one, other) => one.foot - other.foot);
  });
  return { lines, height: sheets.reduce((sum, { height }) => sum + height, 0) };
}

/** What the eye cannot tell apart: all that is blank, and letters that several alphabets share. */
const ALIKE = [
  'AАΑ',
  'BВΒ',
  'CС',
  'EЕΕ',
  'HНΗ',
  'PРΡ',
  'TТΤ',
  'XХΧ',
  'YΥ',
  'oоο',
  'aа',
  'eе',
  'ÐĐ',
  'ГΓ',
  'ПΠ',
  'ФΦ',
];
const seen = (text) =>
  Array.from(
    text.replace(/[\p{C}\p{Z}\ufffd]/gu, '_'),
    (each) => ALIKE.find((set) => set.includes(each))?.[0] ?? each,
  ).join('');

const list = (numbers) => numbers.join(' ') || 'none';

export function readerOf({ lines }) {
  const section = (title) => {
    const start = lines.findIndex(({ text }) => text.includes(`${title} =`));
    const end = lines.findIndex(({ text }, index) => index > start && text.includes('== '));
    return start < 0 ? [] : lines.slice(start + 1, end);
  };
  const rows = new Map();
  for (const { text } of section('CODE PAGES')) {
    const [, name, rest] = /^\W*(T1|T2|P) (.*)$/s.exec(text) ?? [];
    if (name) rows.set(name, seen(rest));
    const [, left, one, right, other] = /^ ?(\d+) (.*) {3}(\d\d) (.*)$/s.exec(text) ?? [];
    if (left) rows.set(left, seen(one)).set(right, seen(other));
  }
  const numbered = [...rows.keys()].filter((name) => /^\d/.test(name)).sort((a, b) => a - b);
  /** The numbered entries that a question shows, without the spaces that it puts between characters. */
  const entries = (text, pattern) =>
    [...text.matchAll(pattern)].map(([, number, shown]) => [number, seen(shown.replaceAll(' ', ''))]);
  const choiceFor = (row, choices) => choices.find(([, shown]) => shown === rows.get(row))?.[0] ?? 'none';
  const hasPictureBelow = (number) => {
    const start = lines.findIndex(({ text }) => text.trimStart().startsWith(`${number}) `));
    const end = lines.findIndex(({ text }, index) => index > start && /^ *(\d+\)|==) /.test(text));
    return lines
      .slice(start, end)
      .some(({ kinds }) => kinds.some((kind) => /image|symbol|unknown/.test(kind)));
  };

  const answers = [
    [
      /Did the sheet come out/,
      () => (section('FONTS').length && lines.some(({ text }) => text.includes('END')) ? 'y' : 'n'),
    ],
    [
      /first line of ruler (\w)/,
      (letter) => section('FONTS').find(({ text }) => text.startsWith(letter))?.text.length ?? '?',
    ],
    [
      /highest number with its "<" far/,
      () =>
        section('WIDTH')
          .findLast(({ text, places }) => /^\d+<$/.test(text) && places.at(-1) > 200)
          ?.text.slice(0, -1) ?? 'none',
    ],
    [/does row (T1) look like/, (row, text) => choiceFor(row, entries(text, /^ {2}(\d)\) (.*)$/gm))],
    [/T2 look the same as T1/, () => (rows.get('T1') === rows.get('T2') ? 'y' : 'n')],
    [
      /exactly the same as row 0/,
      () => list(numbered.slice(1).filter((row) => rows.get(row) === rows.get('0'))),
    ],
    [/rows are empty/, () => list(numbered.filter((row) => /^_*$/.test(rows.get(row))))],
    [
      /rows are different on the paper/,
      (text) =>
        list(
          entries(text, /(\d+) {2}((?:\S ){9}\S)/gu).flatMap(([row, shown]) =>
            rows.get(row) === shown ? [] : row,
          ),
        ),
    ],
    [/want to look up/, () => 'all'],
    [/does row (\d+) look like/, (row, text) => choiceFor(row, entries(text, /(\d+)\) ((?:\S ){9}\S)/gu))],
    [/same as row P/, () => numbered.find((row) => rows.get(row) === rows.get('P')) ?? 'none'],
    [
      /Which labels have/,
      (text) => list([...text.matchAll(/ (\d+)\) /g)].map(([, number]) => number).filter(hasPictureBelow)),
    ],
    [/cut the paper/, () => (lines.some(({ kinds }) => kinds.includes('cut')) ? 'y' : 'n')],
  ];

  /** Takes a question as the terminal shows it, and gives what the person types. */
  return (shown) => {
    const [pattern, answer] = answers.find(([each]) => each.test(shown)) ?? [];
    if (!answer) throw new Error(`the reader does not understand: ${shown}`);
    return String(answer(...pattern.exec(shown).slice(1), shown));
  };
}
