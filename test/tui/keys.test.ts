// Tests each key by its effect on the state and on the text on the screen.
import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { STYLES } from '../../src/tui/draw/styles.js';
import { KEY_MAP } from '../../src/tui/state/keys.js';
import { HEADING } from '../../src/tui/state/state.js';
import { sample } from '../support/cli.js';
import { bytes } from '../support/decode.js';
import { openUi, streamInfo } from './harness.js';

/** Offsets: ESC @ 0, ESC ! 2, text 5, LF 10, ESC a 11, GS V 14; then the second job from 17. */
const TWO_JOBS = '1b40 1b2130 "Caf" 82 "s" 0a 1b6109 1d5601 | 1b40 "Second" 0a 1b4107 1d5601';
const POLLS = [
  '0.000 > 1b 40 10 04 04',
  '0.012 < 12',
  '5.000 > 10 04 04',
  '5.020 < 72',
  '9.000 > 10 04 04',
  '9.010 < 12',
];

describe('the tree', () => {
  it('moves by arrows and vi keys, and stops at the ends', async () => {
    const ui = await openUi(TWO_JOBS);
    await ui.press('down', 'j', 'j', 'k');
    expect(ui.cursorRow()).toContain('"Cafés"');
    await ui.press('G', 'j');
    expect(ui.entry.offset).toBe(29);
    await ui.press('home', 'up');
    expect(ui.state.cursor).toEqual({ entry: 0, part: HEADING });
  });

  it('pages through every row, missing none', async () => {
    const ui = await openUi(Array.from({ length: 60 }, (_, line) => `"line ${line}" 0a`).join(' '));
    const seen = new Set();
    for (let page = 0; page < 20; page++, await ui.press('pagedown'))
      for (const [, line] of ui.text().matchAll(/text +"line (\d+)"/g)) seen.add(line);
    expect(seen.size).toBe(60);
  });

  it('expands an item into fields and bits, each with its own bytes', async () => {
    const ui = await openUi(TWO_JOBS, { rows: 40 });
    await ui.press('j');
    expect(ui.span).toEqual([2, 3]);
    await ui.press('right', 'j');
    expect(ui.span).toEqual([4, 1]);
    expect(ui.cursorRow()).toContain('n = 0x30');
    expect(ui.text()).toMatch(/\.\.1\. \.\.\.\. .*double width/);
    await ui.press('left', 'left', 'j');
    expect(ui.span).toEqual([5, 5]);
  });

  it('folds jobs, one or all, and a jump unfolds its own', async () => {
    const ui = await openUi(TWO_JOBS, { rows: 40 });
    await ui.press('{', 'enter');
    expect(ui.text()).not.toContain('Initialise\n');
    expect(ui.cursorRow()).toMatch(/✗▸ Job 1 +"Cafés"/);
    await ui.press('j');
    expect(ui.cursorRow()).toContain('▾ Job 2');
    await ui.press('z');
    expect(ui.text()).not.toContain('Line feed');
    await ui.press('w');
    expect(ui.text()).toMatch(/▾ Job 1[^]*▸ Job 2/);
  });

  it('shows the time of each write and the gap before it', async () => {
    const ui = await openUi(POLLS);
    expect(ui.text()).toMatch(/0\.012 +\+12ms[^]*5\.000 +\+5\.0s/);
  });
});

describe('the hex pane', () => {
  it('highlights the field inside its item', async () => {
    const ui = await openUi(TWO_JOBS);
    await ui.press('w');
    expect(ui.styled(STYLES.linked).join('')).toContain('1b 61');
    expect(ui.styled(STYLES.selected)).toContain('09');
  });

  it('selects in the tree the field or item that holds its byte', async () => {
    const ui = await openUi(TWO_JOBS);
    await ui.press('3', 'l', 'l', 'l', 'l');
    expect(ui.styled(STYLES.cursor)).toEqual(['30', '0']);
    expect(ui.cursorRow()).toContain('n = 0x30');
    await ui.press('down');
    expect(ui.state.byte).toBe(20);
    expect(ui.cursorRow()).toContain('"Second"');
  });
});

describe('findings', () => {
  it('opens with the worst in the header, one key away', async () => {
    const ui = await openUi({ path: sample('paper-out.pcap') });
    expect(ui.rows()[1]).toMatch(/1 error +printer-fault The printer is out of paper/);
    await ui.press('w');
    expect(ui.entry.reply.status.paperOut).toBe(true);
    expect(ui.text()).toContain('Fix: Load a roll');
  });

  it.each([
    ['the paper', {}, ['p']],
    ['a zoomed pane', {}, ['3', 'Z']],
    ['a terminal with room for one pane', { columns: 50, rows: 12 }, []],
  ])('shows the advice in spite of %s', async (_, size, keys) => {
    const ui = await openUi({ path: sample('paper-out.pcap') }, size);
    await ui.press(...keys, 'w');
    expect(ui.text()).toContain('Fix: Load a roll');
  });

  it.each(readdirSync(sample('.')).filter((name) => !/README|healthy/.test(name)))(
    'shows all the advice on %s in a small terminal',
    async (name) => {
      const ui = await openUi({ path: sample(name) }, { columns: 72, rows: 24 });
      await ui.press('w');
      const { message, hint } = ui.itemIndex.groups.sorted()[0].examples[0];
      expect(ui.text().replace(/\s/g, '')).toContain(`${message}Fix:${hint}`.replace(/\s/g, ''));
    },
  );

  it('does not report an empty input as healthy', async () => {
    const ui = await openUi('');
    expect(ui.rows()[1].trim()).toBe('nothing to check');
  });

  it('steps through them both ways, and wraps', async () => {
    const ui = await openUi('1b6109 "a" 0a 1b6108 0a 1b6107');
    const stops = [];
    for (const key of 'eeeeEE') {
      await ui.press(key);
      stops.push(ui.span[0]);
    }
    expect(stops).toEqual([2, 7, 11, 2, 11, 7]);
  });

  it('lists repeats as one, and n goes through them', async () => {
    const ui = await openUi('1b6109 "a" 0a 1b6109 0a');
    await ui.press('f');
    expect(ui.text()).toMatch(/error range +2 times, first at offset 2/);
    await ui.press('enter', 'n');
    expect(ui.span).toEqual([7, 1]);
  });

  it('changes with the profile, and the cursor stays where it was', async () => {
    // Posiflex's manual has no ESC e, which feeds backwards.
    const ui = await openUi('1b40 "Tea" 0a 1b6501 "Cake" 0a');
    await ui.press('j', 'j', 'j', 'P');
    await ui.enter('/posiflex');
    expect(ui.rows()[0]).toContain('posiflex-aura');
    expect(ui.rows()[1]).toContain('unsupported-command');
    expect(ui.rows()[23]).toContain('(union: no errors or warnings)');
    expect(ui.entry.offset).toBe(6);
  });
});

describe('replies', () => {
  it('jumps from a request to its reply and back', async () => {
    const ui = await openUi(POLLS);
    await ui.enter(':5');
    await ui.press('r');
    expect(ui.entry).toMatchObject({ kind: 'reply', offset: 1 });
    await ui.press('r');
    expect(ui.entry).toMatchObject({ direction: 'to-printer', offset: 5 });
  });

  it('leads from a stray reply to the bytes in an image that caused it', async () => {
    const ui = await openUi(['0 > 1d 76 30 00 04 00 01 00 ff 10 04 01', '0.1 < 16']);
    await ui.enter(':<0');
    await ui.press('r');
    expect(ui.state.byte).toBe(9);
  });

  it('says when the paper was out, and steps between the changes', async () => {
    const ui = await openUi(POLLS, { columns: 120, rows: 40 });
    expect(ui.text()).toContain('paper out 5.020 to 9.010 s');
    expect(ui.text()).toContain('Last known: no fault');
    await ui.press('4', 'right', 'right');
    expect(ui.entry.time).toBe(5.02);
    expect(ui.text()).toMatch(/Printer +paper out/);
  });
});

describe('search and go to', () => {
  it.each([
    ['text, under its code page', 'CAFÉ', 5],
    ['hex that runs over two items', '73 0a 1b', 5],
    ['a mnemonic', 'esc a', 11],
    ['a mnemonic that differs only in case', 'ESC A', 26],
    ['a meaning', 'double width', 2],
    ['a rule', 'range', 11],
  ])('finds %s', async (_, query, offset) => {
    const ui = await openUi(TWO_JOBS.replace('1b4107', '1b4120'), { profile: 'epson' });
    await ui.enter(`/${query}`);
    expect(ui.entry.offset).toBe(offset);
  });

  it('finds a word across a change of code page, but not across lines', async () => {
    const ui = await openUi('1b40 "ping" 0a 81 "ino" 0a "ping" 1b7402 81 "ino" 0a');
    await ui.enter('/pingüino');
    expect(ui.entry.offset).toBe(12);
  });

  it('goes on with n and N through a long capture, and says when there is nothing', async () => {
    const ui = await openUi('"needle" 0a*9000 "needle" 0a');
    await ui.enter('/needle');
    expect(ui.entry.offset).toBe(9006);
    await ui.press('N');
    expect(ui.entry.offset).toBe(0);
    await ui.enter('/thread');
    expect(ui.rows()[23]).toContain('No match for "thread"');
  });

  it.each([
    ['0x6', { direction: 'to-printer', offset: 5 }],
    ['<2', { direction: 'from-printer', offset: 2 }],
    ['4.5s', { time: 5 }],
  ])('goes to %s', async (typed, place) => {
    const ui = await openUi(POLLS);
    await ui.enter(`:${typed}`);
    expect(ui.entry).toMatchObject(place);
  });

  it.each([
    ['999', 'The last offset is 10'],
    ['soon', '"soon" is no offset'],
  ])('explains why it cannot go to %s', async (typed, message) => {
    const ui = await openUi(POLLS);
    await ui.enter(`:${typed}`);
    expect(ui.rows()[23]).toContain(message);
  });
});

describe('filters', () => {
  const tick = async (ui, name, key) => {
    await ui.press('F');
    while (!ui.styled(STYLES.selected).includes(name)) await ui.press('down');
    await ui.press(key, 'escape', 'Z');
    return [...ui.text().matchAll(/(\d+) ([→←])/g)].map(([, offset, arrow]) => arrow + offset);
  };

  it.each([
    ['from printer', ' ', ['←0', '←1', '←2']],
    ['error', ' ', ['←1']],
    ['command', ' ', ['→0', '→2', '→5', '→8']],
    ['status', '-', ['→0', '←0', '←1', '←2']],
  ])('by %s with "%s"', async (name, key, shown) => {
    expect(await tick(await openUi(POLLS), name, key)).toEqual(shown);
  });

  it('says when nothing passes, and Esc clears it', async () => {
    const ui = await openUi(POLLS);
    await tick(ui, 'image', ' ');
    expect(ui.text()).toContain('No item passes the filter');
    await ui.press('escape', 'escape');
    expect(ui.cursorRow()).toContain('Initialise');
  });

  it('shows one stream of several', async () => {
    const read = async (sink) => {
      const streams = [0, 1].map((id) => sink.open(streamInfo(id)));
      streams.forEach((stream, id) => stream.data('to-printer', bytes(`"till ${id}" 0a`), id, true));
      for (const stream of streams) stream.end();
    };
    const ui = await openUi({ name: 'two', isLive: false, read });
    expect(ui.text()).toMatch(/till 0[^]*till 1/);
    await ui.press('s', 'j', 'j', 'enter');
    expect(ui.text()).toContain('till 1');
    expect(ui.text()).not.toContain('till 0');
  });
});

describe('the other panes', () => {
  it('details give the range, the vendors and the state of the printer', async () => {
    const ui = await openUi('1b4501 1b6101', { columns: 120, rows: 40 });
    await ui.press('j');
    expect(ui.text()).toContain('(allowed: 0-2 or 48-50)');
    expect(ui.text()).toMatch(/Vendors +Epson/);
    expect(ui.text()).toMatch(/Printer +CP437, font A, left, bold/);
  });

  it('details preview an image', async () => {
    const ui = await openUi('1d7630 00 0100 0400 f0f0f0f0');
    expect(ui.styled(STYLES.paper)).toEqual(['████    ', '████    ']);
  });

  it('the paper marks the selection, and moves it', async () => {
    const ui = await openUi('"one" 0a "two" 0a 1d5601 "three" 0a');
    await ui.press('p');
    expect(ui.styled(STYLES.paperSelected)).toEqual(['one']);
    await ui.press('down');
    expect(ui.entry.offset).toBe(4);
    await ui.press('right');
    expect(ui.styled(STYLES.paperSelected)).toEqual(['three']);
  });

  it('the paper prints a logo that an earlier job stored', async () => {
    const ui = await openUi('1c7101 0600 0600 ff*288 "a" 0a 1d5601 | 1b40 1c700100');
    await ui.press('G', 'p');
    expect(ui.styled(STYLES.paperSelected).join('')).toContain('████');
  });

  it('the wheel scrolls and a click selects', async () => {
    const ui = await openUi(TWO_JOBS);
    await ui.press({ button: 'wheel-down', x: 5, y: 5 });
    expect(ui.entry.offset).toBe(10);
    const y = ui.rows().findIndex((row) => row.includes('1b 40 1b 21 30'));
    await ui.press({ button: 'click', x: ui.rows()[y].indexOf('43 61'), y });
    expect([ui.state.focus, ui.state.byte]).toEqual(['hex', 5]);
  });

  it('help names every binding, and no key has two meanings', async () => {
    const ui = await openUi(TWO_JOBS);
    await ui.press('?');
    const bindings = Object.values(KEY_MAP).flat();
    for (const { help } of bindings) expect(ui.text()).toContain(help);
    const keys = bindings.flatMap(({ actions }) => Object.values(actions).flat());
    expect(new Set(keys).size).toBe(keys.length);
  });
});
