// The mocks' bytes are from the vendors' status tables, and Star's network blocks from public captures.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bytes } from '../../support/decode.js';
import { answering, EPSON, probeEmulator, probeMock } from '../../support/probe.js';
import { check } from '../../support/property.js';

const T88V = { maker: 'EPSON', model: 'TM-T88V', firmware: '30.06 ESC/POS', serialNumber: 'MQ9F012345' };
const STATUS_ONLY = { 100401: '16', 100402: '12', 100403: '12', 100404: '12' };
const PAPER_OUT = { ...EPSON, 100401: '1e', 100402: '32', 100404: '7e' };

const ask = (table, options = {}) => probeMock(answering(table), options);
const setFlags = ({ status }) => Object.keys(status).filter((flag) => status[flag]);
const suggested = ({ suggestion }) => `${suggestion.profile.name} ${suggestion.certainty}`;

describe('who it is', () => {
  test('an Epson tells everything, in well under a second', async () => {
    const result = await ask(EPSON);
    expect(result).toMatchObject({
      state: 'ready',
      identity: T88V,
      features: { cutter: true, twoByte: true },
      details: { 'Additional fonts': 'KANJI JAPANESE' },
      faults: [],
      notes: [],
    });
    expect(suggested(result)).toBe('epson-tm-t88v named');
    expect(result.seconds).toBeLessThan(0.5);
  });

  test.each([
    ['bixolon-stp-103iii', 'STP-103III', 'bixolon-stp-103iii named'],
    ['hp-engage-one-legacy', 'H300-E8SD-HPN00', 'hp-engage-one named'],
    ['custom', 'VKP80III', 'custom named'],
    ['sunmi-cloud', 'Cloud printer', 'sunmi-cloud named'],
    ['star-prnt', 'mC-Print3', 'star-prnt named'],
    ['star-graphic', 'TSP100IIIU', 'star-graphic named'],
    ['star-line', undefined, 'star-line likely'],
  ])('the emulated %s is known with no wait for a time-out', async (name, model, suggestion) => {
    const result = await probeEmulator(name);
    expect([result.identity.model, suggested(result)]).toEqual([model, suggestion]);
    expect(result.seconds).toBeLessThan(1);
  });

  test('a model ID that Posiflex and Epson share points to neither', async () => {
    const result = await ask({ ...STATUS_ONLY, '1d4901': '20', '1d4902': '02', '1d4903': '01' });
    expect(suggested(result)).toBe('union unknown');
    expect(result.details).toEqual({ 'Model ID': '20', 'Version ID': '01' });
  });

  test('a name that no profile has is given, and not guessed from', async () => {
    const { suggestion } = await ask({ ...EPSON, '1d4942': '5f "ACME" 00', '1d4943': '5f "R-1" 00' });
    expect(suggestion).toMatchObject({ certainty: 'unknown', reason: expect.stringContaining('"ACME R-1"') });
  });

  test("HP's model ID alone does not bring on HP's requests", async () => {
    const result = await ask({ ...EPSON, '1d4901': '24' });
    expect(result.sent.filter((request) => request.startsWith('1d4940'))).toEqual([]);
    expect(result.identity).toEqual(T88V);
  });

  test('an HP that gives no name is only likely', async () => {
    const result = await ask({ ...STATUS_ONLY, '1d4901': '24', '1d4902': '02', '1d4904': '00' });
    expect(suggested(result)).toBe('hp-engage-one likely');
  });

  test("a Star that answers in ESC/POS does not get the profile of Star's language", async () => {
    const result = await ask({ ...EPSON, '1d4942': '5f "STAR" 00', '1d4943': '5f "TSP700II" 00' });
    expect(result.suggestion.profile.languages).toBeUndefined();
  });

  test.each([
    ['nothing', {}, ['1d4901']],
    ['a stray NUL', { '1d4901': '00' }, ['1d4901', '1d4902']],
  ])('after %s in reply to GS I 1, it is not asked for a name', async (_, more, last) => {
    const { sent, state } = await ask({ ...STATUS_ONLY, ...more });
    expect([state, sent.slice(4)]).toEqual(['ready', last]);
  });

  test('status without identity is explained', async () => {
    expect((await ask(STATUS_ONLY)).notes).toEqual([expect.stringContaining('status but not its identity')]);
  });

  test('a Star on the network greets with its block, and wraps its name in another', async () => {
    const idle = '23 86 00 00 00 00 00 00 00';
    const result = await ask({
      '': `${idle} 00 00`,
      '1b0601': `${idle} 00 00`,
      '1b232a0a00': `${idle} 00 1f "11:B" 00 18 1b "#*,TSP143IIILANVer1.9" 0a 00 ";"`,
      '1b1d2949010031': '1b 1d ")I" 01 00 31 "PrSrN=2550" 0a 00',
    });
    expect(result.identity).toEqual({
      maker: 'Star',
      model: 'TSP143IIILAN',
      firmware: '1.9',
      serialNumber: '2550',
    });
    expect([result.state, result.notes]).toEqual(['ready', []]);
  });

  test('a Star whose black mark error looks like an ESC/POS status is sent no GS', async () => {
    const result = await ask({
      ...{ 100401: '12', 100402: '12', 100403: '12', 100404: '12 12' },
      '1b0601': '23 06 08 00 08 00 00 00 00',
    });
    expect(result.sent.filter((request) => request.startsWith('1d'))).toEqual([]);
    expect(setFlags(result)).toEqual(['offline', 'recoverableError']);
    expect([suggested(result), result.notes]).toEqual([
      'star-line likely',
      [expect.stringContaining('offline')],
    ]);
  });

  test.each([
    ['star-line', ['1b0601', '1b232a0a00']],
    ['portable-58', ['100401', '100404', '100402', '100403']],
    ['csn-a2', ['1b7600']],
    ['phomemo', ['1f1111', '1f1112', '1f1107', '1f1109', '1f1108']],
  ])('with the profile %s it is asked only what that has', async (profile, sent) => {
    expect(await probeEmulator(profile, [], { profile })).toMatchObject({ sent, state: 'ready', notes: [] });
  });

  test('a name wins over the profile that was given', async () => {
    expect(suggested(await ask(EPSON, { profile: 'bixolon-stp-103iii' }))).toBe('epson-tm-t88v named');
  });
});

describe('its state', () => {
  test.each([
    [PAPER_OUT, 'Load a roll'],
    [{ ...EPSON, 100401: '1e', 100402: '16' }, 'Close the cover'],
    [{ ...EPSON, 100401: '1e', 100402: '52', 100403: '1a' }, 'Clear the jam'],
    [{ ...EPSON, 100401: '1e', 100402: '52' }, 'error light'],
    [{ ...EPSON, 100401: '1e' }, 'It gives no cause'],
  ])('offline, it gets one piece of advice and only real-time requests: %#', async (table, advice) => {
    const { state, faults, sent } = await ask(table);
    expect([state, faults.length, sent]).toEqual(['fault', 1, ['100401', '100404', '100402', '100403']]);
    expect(faults[0].hint).toContain(advice);
  });

  test('paper that is nearly out is no fault', async () => {
    expect(await ask({ ...EPSON, 100404: '1e' })).toMatchObject({
      state: 'ready',
      faults: [{ severity: 'note' }],
    });
  });

  test.each(['epson', 'hp-engage-one', 'portable-80', 'star-line', 'star-graphic', 'csn-a2', 'phomemo'])(
    'the emulated %s tells that its paper is out',
    async (profile) => {
      const result = await probeEmulator(profile, ['paperOut'], { profile });
      expect(result).toMatchObject({ state: 'fault', status: { paperOut: true } });
    },
  );

  test('a printer with only two of the four requests is known in part', async () => {
    const { status, notes, sent } = await ask({ 100401: '1e', 100404: '72' });
    expect([status.paperOut, sent]).toEqual([true, ['100401', '100404', '100402']]);
    expect(notes).toContain('Its state is known only in part: there is no answer to DLE EOT 2 or DLE EOT 3.');
  });

  test('after XOFF it is sent nothing that would wait in its buffer', async () => {
    const { sent, notes } = await ask({ ...EPSON, 100401: '13 16' });
    expect([sent.length, notes]).toEqual([4, [expect.stringContaining('XOFF')]]);
  });

  test('what it told before it hung up stands', async () => {
    const result = await ask({ ...EPSON, '1d4942': 'close' });
    expect(result).toMatchObject({
      state: 'ready',
      identity: { model: 'TM-T88V' },
      notes: [expect.stringContaining('closed')],
    });
  });
});

describe('unruly replies', () => {
  test("an earlier host's replies are not taken for answers", async () => {
    expect(await ask({ ...EPSON, '': '1e 72 5f "OLD" 00' })).toMatchObject({
      state: 'ready',
      identity: T88V,
      notes: [],
    });
  });

  test.each(['100404', '1d4902', '1d4943', '1d4942'])(
    'a reply to %s that comes after the time-out is taken for no other',
    async (slow) => {
      const table = { ...EPSON, 100404: '1e' };
      const result = await probeMock(
        (request, say) => table[request] && say(table[request], request === slow ? 2.01 : 0.02),
      );
      expect(result.state).toBe('ready');
      for (const [key, text] of Object.entries(result.identity))
        expect([undefined, T88V[key]]).toContain(text);
    },
  );

  test('a late status still counts, and the requests that it held up are named', async () => {
    const { state, notes } = await probeMock((request, say) => {
      if (request === '100404') say('72', 2.05);
      else answering(EPSON)(request, say);
    });
    expect([state, notes]).toEqual(['fault', [expect.stringContaining('DLE EOT 2 or DLE EOT 3')]]);
  });

  test('a copy of the first reply is not taken for an open cover', async () => {
    const result = await probeMock((request, say) => {
      if (EPSON[request]) for (const after of [0.05, 0.1]) say(EPSON[request], after);
    });
    expect(result).toMatchObject({
      state: 'ready',
      identity: T88V,
      notes: [expect.stringContaining('asked again')],
    });
  });

  test('late, in pieces, doubled or among automatic status and flow control, they say the same', () => {
    const milliseconds = (max) => fc.integer({ min: 1, max }).map((count) => count / 1000);
    const habits = fc.record({
      table: fc.constantFrom(EPSON, PAPER_OUT),
      latency: fc.oneof(milliseconds(60), milliseconds(1500)),
      gap: fc.constantFrom(0, 0.001, 0.02),
      again: fc.option(milliseconds(200)),
      before: fc.constantFrom('', '11', '13 11', '14 00 00 0f', '14 13 00 00 11 00'),
    });
    const property = fc.asyncProperty(habits, async ({ table, latency, gap, again, before }) => {
      const isSplit = gap > 0 && !again;
      const result = await probeMock((request, say) => {
        if (!table[request]) return;
        const whole = bytes(`${before} ${table[request]}`);
        if (isSplit) whole.forEach((byte, at) => say([byte], latency + at * gap));
        else say(whole, latency);
        if (again) say(table[request], latency + again);
      });
      if (table === EPSON)
        expect(result).toMatchObject({ state: 'ready', identity: T88V, features: { twoByte: true } });
      else expect(setFlags(result)).toEqual(['offline', 'paperNearEnd', 'paperOut', 'drawerPin3High']);
    });
    return check(property, 30);
  });
});
