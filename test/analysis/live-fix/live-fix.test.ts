import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Framer } from '../../../src/decoder/framing/framer.js';
import { CUT, dither, hexOf, PRINT_QR, raster, storeQr } from '../../checks/cases.js';
import { PAUSE, shop, useFakeClock } from './shop.js';

useFakeClock();

// In CP437, é is 82.
const [UTF8, CP437] = ['"Th" c3a9 " vert" 0a', '"Th" 82 " vert" 0a'];
const [FAULTY, MENDED] = [`1b40 ${UTF8} ${CUT}`, `1b40 ${CP437} ${CUT}`];
const WIN1252 = '"Cr" e8 "me br" fb "l" e9 "e" 0a';
const POLL = '100401';
const never = () => new Promise(() => undefined);

describe('what is mended', () => {
  test('a job goes at its cut, with no wait, and each edit is logged', async () => {
    const { connect, wait, printed, notices } = shop();
    const till = connect();
    till.write(`${FAULTY} ${FAULTY}`);
    expect(till.filter.isHolding).toBe(true);
    await wait();
    expect(printed()).toBe(hexOf(`${MENDED} ${MENDED}`));
    expect(till.filter.isHolding).toBe(false);
    expect(notices).toEqual([4, 19].map((at) => `Mended utf8-text at ${at}: replace c3 a9 with 82.`));
  });

  test.each([
    ['a job with no cut, at a pause', [`1b40 ${UTF8}`, PAUSE], `1b40 ${CP437}`],
    ['a job in many writes', ['1b40 "Th" c3', 100, 'a9 " vert"', 100, `0a ${CUT}`], MENDED],
    ['text after a pause', ['1b40 "Tea" 0a', PAUSE, `${UTF8} ${CUT}`], `1b40 "Tea" 0a ${CP437} ${CUT}`],
    ['text in the middle of a line', ['1b40 "1 "', PAUSE, `1b4501 ${UTF8}`], `1b40 "1 " 1b4501 ${CP437}`],
    ['a last line that the connection ends in', ['1b40 "Total"'], '1b40 "Total" 0a'],
    [
      'a wrong length',
      [`1b40 ${storeQr('41*300', 47)} ${PRINT_QR} ${CUT}`],
      `1b40 ${storeQr('41*300')} ${PRINT_QR} ${CUT}`,
    ],
  ])('%s', async (_, steps, expected) => expect(await shop().play(...steps)).toBe(hexOf(expected)));

  test('only and ignore choose the rules', async () => {
    const job = `1b40 ${UTF8} 1d5601`;
    expect(await shop({ only: ['utf8-text'] }).play(job)).toBe(hexOf(`1b40 ${CP437} 1d5601`));
    expect(await shop({ ignore: ['utf8-text'] }).play(job)).toBe(hexOf(`1b40 ${UTF8} ${CUT}`));
  });

  test('the log of a job with a thousand edits is short', async () => {
    const { play, notices } = shop();
    const lines = Array.from({ length: 1000 }, (_, at) => `"Th" c3a9 " ${at} caf" c3a9 0a`);
    await play(`1b40 ${lines.join(' ')} ${CUT}`);
    expect(notices).toHaveLength(21);
    expect(notices.at(-1)).toBe('Mended the same job with 980 more edits.');
  });

  test('a serial till that never pauses is held for two seconds at most, and mended', async () => {
    const { connect, wait, printed } = shop({ isSerialHost: true });
    const till = connect();
    for (let line = 0; line < 20; line++) {
      till.write(UTF8);
      await wait(100);
    }
    expect(printed()).toBe(hexOf(CP437).repeat(20));
  });
});

describe('what passes unchanged', () => {
  const picture = raster(8, 40, dither(320));
  test.each([
    ['a line that a pause cuts off', ['1b40 "Total"', PAUSE, `" 2.50" 0a ${CUT}`]],
    ['a character that a pause cuts off', ['1b40 "Th" c3', PAUSE, `a9 0a ${CUT}`]],
    ['a character that the connection ends in', ['1b40 "Th" c3']],
    ['a picture that the connection ends in', [`1b40 ${raster(8, 40, dither(299))}`]],
    ['a symbol that is printed after a cut', [`1b40 "a" 0a ${storeQr('"x"')} ${CUT}`, PAUSE, PRINT_QR]],
    ['a picture whose data reads as a faulty job', [`1b40 ${raster(1, 16, '')}`, PAUSE, FAULTY]],
    ['a word of CP866 that is well-formed UTF-8', ['1b7411 8fe0a8a2a5e2 0a', PAUSE, 'e7a0a9 0a', PAUSE]],
    ['the garbage of a picture with a wrong length', [raster(1, 2, 'ffff'), PAUSE, 'ff818181 0a']],
    ['a list that ends before a pause', ['1b44 0409 "So"', PAUSE, `"up" 09 "4.50" 0a ${CUT}`]],
    ['text after garbage that has gone', ['1b40 1b7e 0a', PAUSE, `${UTF8} ${CUT}`]],
    ['picture data that is a poll to few printers', [raster(1, 4, 'ff'), '1d05', `ff ${CUT}`]],
    ['a byte of garbage that is a cut', ['1b40 "x7" 1a', PAUSE, '"Q" 0a']],
    ['a healthy picture in pieces', [hexOf(picture).slice(0, 200), PAUSE, hexOf(picture).slice(200)]],
  ])('%s', async (_, steps) => {
    const sent = steps.filter((step) => step !== PAUSE).join(' ');
    expect(await shop().play(...steps)).toBe(hexOf(sent));
  });

  test.each([
    ['a check digit', '1d6b43 0d "4006381333930"', /^Left barcode-data at 2 alone, because .*guessing/],
    ['a short picture', `${raster(8, 40, dither(299))} "Thanks for shopping with us" 0a`, /making up data/],
    ['a wide barcode', '1d7706 1d6b49 0e "{BABCDEFGHIJKL"', /too-wide.*Name the printer/],
    ['a fault with no edit', '1b6107 "a" 0a', /^Left range at 4 alone, because no edit/],
  ])('%s, and the log says why', async (_, content, words) => {
    const { play, notices } = shop();
    expect(await play(`1b40 ${content} ${CUT}`)).toBe(hexOf(`1b40 ${content} ${CUT}`));
    expect(notices).toEqual([expect.stringMatching(words)]);
  });

  test.each([
    ['LPD', '02 "lp" 0a'],
    ['HTTP', '"POST /print HTTP/1.1" 0d0a "Content-Length: 16" 0d0a0d0a'],
  ])('%s, at once', (_, opening) => {
    const { connect, printed, notices } = shop();
    const till = connect();
    for (const write of [opening, FAULTY]) till.write(write);
    expect(printed()).toBe(hexOf(`${opening} ${FAULTY}`));
    expect(notices).toEqual([expect.stringContaining('a protocol')]);
  });

  test('too much data, at once', () => {
    const { connect, printed, notices } = shop();
    const job = `1b40 ${UTF8} ${raster(72, 8000, '00*576000')}`;
    connect().write(job);
    expect(printed() === hexOf(job)).toBe(true);
    expect(notices).toEqual([expect.stringContaining('too much')]);
  });

  test.each([
    ['hangs', never, /not done with them in time/],
    ['fails', () => Promise.reject(new Error('no memory')), /failed.*no memory/],
  ])('what the fixer %s on', async (_, mend, words) => {
    const { play, notices } = shop({ mend });
    expect(await play(FAULTY, FAULTY, 2000)).toBe(hexOf(`${FAULTY} ${FAULTY}`));
    expect(notices).toEqual([expect.stringMatching(words)]);
  });

  test('what is held when the connection breaks, and a late result is dropped', async () => {
    const { connect, wait, printed } = shop();
    const till = connect();
    till.write(`${FAULTY} ${UTF8}`);
    till.filter.abort();
    expect(printed()).toBe(hexOf(`${FAULTY} ${UTF8}`));
    await wait(PAUSE);
    expect(printed()).toBe(hexOf(`${FAULTY} ${UTF8}`));
  });
});

describe('what the printer keeps', () => {
  test('a code page from an earlier connection', async () => {
    const { play } = shop();
    await play('1b40 1b7410');
    expect(await play(`${WIN1252} ${UTF8} ${CUT}`)).toBe(
      hexOf(`1b40 1b7410 ${WIN1252} "Th" e9 " vert" 0a ${CUT}`),
    );
  });

  test('UTF-8 mode, and a command that goes on in the next connection', async () => {
    const { play } = shop();
    const writes = ['1b40 1c2843 0200 3002', `${UTF8} ${CUT} 1b40 ${raster(1, 16, '')}`, FAULTY];
    for (const write of writes) await play(write);
    expect(await play()).toBe(hexOf(writes.join(' ')));
  });

  test('a code page that an edit chose is taken back, unless a reset follows', async () => {
    const [first, mended] = [`1b40 ${WIN1252} ${CUT}`, `1b40 1b7410 ${WIN1252} ${CUT}`];
    const rule = `c4*20 0a ${CUT}`;
    expect(await shop().play(first, POLL, rule)).toBe(hexOf(`${mended} ${POLL} 1b7400 ${rule}`));
    expect(await shop().play(first, `1b40 ${rule}`)).toBe(hexOf(`${mended} 1b40 ${rule}`));
  });

  test('a job does not overtake that of the connection before', async () => {
    const { connect, printed } = shop();
    const [first, second] = [connect(), connect()];
    first.write(FAULTY);
    const ended = first.end();
    second.write('1d7201');
    await Promise.all([ended, second.end()]);
    expect(printed()).toBe(hexOf(`${MENDED} 1d7201`));
  });

  test('jobs that overlap pass unchanged, until one begins after a silence', async () => {
    const { connect, wait, printed } = shop();
    const [first, second] = [connect(), connect()];
    first.write(`1b40 ${raster(1, 16, '')}`);
    second.write(FAULTY);
    first.write(FAULTY);
    await wait(10_000);
    first.write(FAULTY);
    await wait();
    expect(printed()).toBe(hexOf(`1b40 ${raster(1, 16, '')} ${FAULTY} ${FAULTY} ${MENDED}`));
  });
});

describe('status requests', () => {
  test.each([POLL, '1d7201', '1d4901', '1b76', '1d2848 0600 3030 "0001"', '1d61ff', '1b700019fa'])(
    '%s goes at once when nothing is held',
    (request) => {
      const { connect, printed } = shop({ mend: never });
      connect().write(request);
      expect(printed()).toBe(hexOf(request));
    },
  );

  test('a poll goes ahead of a job that is held or being mended, from any connection', async () => {
    const { connect, wait, printed } = shop();
    const till = connect();
    till.write(`1b40 ${UTF8}`);
    till.write(POLL);
    connect().write('100404');
    till.write(CUT);
    till.write(POLL);
    expect(printed()).toBe(hexOf(`${POLL} 100404 ${POLL}`));
    await wait();
    expect(printed()).toBe(hexOf(`${POLL} 100404 ${POLL} ${MENDED}`));
  });

  test.each([POLL, '1d7201', '1b76'])(
    '%s after print data ends the holding, and keeps its place',
    async (request) => {
      const { connect, wait, printed } = shop();
      connect().write(`1b40 ${UTF8} ${request}`);
      await wait();
      expect(printed()).toBe(hexOf(`1b40 ${CP437} ${request}`));
    },
  );

  test.each([
    [POLL, 50],
    ['1d7201', 250],
  ])('a slow fixer holds %s for %i ms', async (request, ms) => {
    const { connect, wait, printed } = shop({ mend: never });
    connect().write(`${FAULTY} ${FAULTY} ${request}`);
    await wait(ms);
    expect(printed()).toBe(hexOf(`${FAULTY} ${FAULTY} ${request}`));
  });

  test('a poll does not pass an earlier request, nor wait for it', () => {
    const { connect, printed } = shop({ mend: never });
    const till = connect();
    for (const write of [`${FAULTY} 1d7201`, POLL]) till.write(write);
    expect(printed()).toBe(hexOf(`${FAULTY} 1d7201 ${POLL}`));
  });

  const [head, rest] = [`1b40 ${raster(8, 8, dither(30))}`, dither(34, 2)];

  test('a poll that is written into a picture goes at once, in front of it', async () => {
    const { connect, wait, printed, notices } = shop();
    const till = connect();
    for (const write of [head, POLL]) till.write(write);
    expect(printed()).toBe(POLL);
    till.write(`${rest} ${CUT}`);
    await wait();
    expect(printed()).toBe(hexOf(`${POLL} ${head} ${rest} ${CUT}`));
    expect(notices).toEqual([expect.stringContaining('Mended realtime-injected at 0: move 10 04 01')]);
  });

  test.each([
    ['the start of the picture has gone', {}, [head, PAUSE]],
    ['the rule is ignored', { ignore: ['realtime-injected'] }, [head, 0]],
    ['the till is on a serial line', { isSerialHost: true }, [head, 0]],
  ])('it goes at once, in its place, when %s', async (_, options, [first, pause]) => {
    const { connect, wait, printed } = shop(options);
    const till = connect();
    till.write(first);
    await wait(pause);
    till.write(POLL);
    expect(printed()).toBe(hexOf(`${head} ${POLL}`));
  });

  test('the same bytes among picture data are not moved', async () => {
    const printed = await shop().play(head, `${POLL} ${dither(31, 2)} ${CUT}`);
    expect(printed).toBe(hexOf(`${head} 110401 ${dither(31, 2)} ${CUT}`));
  });

  test.each([CUT, `0a "Thank you" 0a ${CUT}`, '"Thank you" 0a', ''])(
    'picture data that came alone is put back, before [%s]',
    async (after) => {
      const printed = await shop().play(head, POLL, `${dither(31, 2)} ${after}`, PAUSE);
      expect(printed).toBe(hexOf(`${POLL} ${head} 000401 ${dither(31, 2)} ${after}`));
    },
  );
});

describe('a poll from another connection', () => {
  test('is not taken for part of a picture, while its own job is being mended', async () => {
    const { connect, wait, printed, notices } = shop();
    const [first, second] = [connect(), connect()];
    const [head, rest] = [`1b40 ${raster(8, 8, dither(30))}`, `${dither(31, 2)} 0a0a0a ${CUT}`];
    first.write(FAULTY);
    second.write(head);
    first.write(POLL);
    second.write(rest);
    await wait();
    expect(printed()).toBe(hexOf(`${POLL} ${MENDED} ${head} ${rest}`));
    expect(notices).toEqual([expect.stringContaining('utf8-text')]);
  });

  test('is no second job when it is written a byte at a time', async () => {
    const { connect, wait, printed } = shop();
    const [till, monitor] = [connect(), connect()];
    till.write(`1b40 ${UTF8}`);
    for (const byte of ['10', '04', '01']) monitor.write(byte);
    expect(printed()).toBe(POLL);
    till.write(CUT);
    await wait();
    expect(printed()).toBe(hexOf(`${POLL} ${MENDED}`));
  });

  test.each(['end', 'abort'])('is passed on if it is unfinished at the %s', async (ending) => {
    const { connect, printed } = shop();
    const [till, monitor] = [connect(), connect()];
    till.write('1b40 "Tea" 0a');
    monitor.write('1004');
    await monitor.filter[ending]();
    expect(printed()).toContain('1004');
  });

  test('does not break the silence after an overlap', async () => {
    const { connect, wait, printed } = shop();
    const [first, second] = [connect(), connect()];
    first.write('1b40 "Tea" 0a');
    second.write(FAULTY);
    for (let seconds = 0; seconds < 10; seconds++) {
      await wait(1000);
      second.write(POLL);
    }
    second.write(FAULTY);
    await wait();
    expect(printed()).toBe(hexOf(`1b40 "Tea" 0a ${FAULTY} ${POLL.repeat(10)} ${MENDED}`));
  });
});

describe('after a failure', () => {
  test('a job is mended, though the connection before broke in a picture', async () => {
    const { connect, play } = shop();
    const [till, head] = [connect(), `1b40 ${raster(8, 40, dither(30))}`];
    till.write(head);
    till.filter.abort();
    expect(await play(FAULTY)).toBe(hexOf(`${head} ${MENDED}`));
  });

  test('what a serial till’s broken connection did not deliver is not read as text when it comes again', async () => {
    const { connect, play, wait } = shop({ isSerialHost: true });
    const [till, job] = [connect(), `1b40 ${raster(1, 10, UTF8)} ${CUT}`];
    till.write(job);
    await wait();
    till.filter.abort();
    expect(await play(`${UTF8} ${CUT}`, FAULTY)).toBe(hexOf(`${job} ${UTF8} ${CUT} ${MENDED}`));
  });

  test('of the decoder, every byte is passed on, and mending goes on when it works again', async () => {
    const { play } = shop();
    const report = vi.spyOn(globalThis, 'queueMicrotask').mockReturnValue();
    const read = vi.spyOn(Framer.prototype, 'read').mockImplementation(() => {
      throw new Error('a bug');
    });
    onTestFinished(() => void vi.restoreAllMocks());
    const sent = `${FAULTY} ${POLL} ${FAULTY}`;
    expect(await play(FAULTY, POLL, PAUSE, FAULTY)).toBe(hexOf(sent));
    expect(report.mock.calls[0][0]).toThrow('a bug');
    read.mockRestore();
    expect(await play(FAULTY, FAULTY)).toMatch(new RegExp(`${hexOf(MENDED)}$`));
  });
});
