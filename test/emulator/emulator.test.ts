// The expected bytes are worked out from the status tables in the vendors' manuals.
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { virtualPrinter } from '../../src/cli/tap/virtual-printer.js';
import { BUILT_IN_PROFILES } from '../../src/dissectors/profiles.js';
import { Emulator } from '../../src/emulator/emulator.js';
import { bytes, decode, profileNamed } from '../support/decode.js';
import { check } from '../support/property.js';

function connectTo(emulator) {
  let said = '';
  const link = emulator.connect((reply) => (said += Buffer.from(reply).toString('hex')));
  /** Returns what the printer has said since the last call. */
  const send = (job = '', time = 0) => {
    link.receive(bytes(job), time);
    const news = said;
    said = '';
    return news;
  };
  return { emulator, send, close: link.close };
}

const printer = (profile = 'epson', ...conditions) =>
  connectTo(new Emulator(profileNamed(profile), conditions));

const POLL = '100401 100402 100403 100404';
const image = (pixels) => `1d7630 00 0100 ${bytes(pixels).length.toString(16).padStart(2, '0')}00 ${pixels}`;
const block = (text) => bytes(`5f "${text}" 00`).toString('hex');

test.each([
  [[], '12121212'],
  [['paperOut'], '1a321272'],
  [['coverOpen'], '1a161212'],
  [['cutterError'], '1a521a12'],
  [['paperLow'], '1212121e'],
  [['drawerHigh'], '16121212'],
])('real-time status with %j', (conditions, expected) => {
  expect(printer('epson', ...conditions).send(POLL)).toBe(expected);
  expect(printer('union', ...conditions).send(POLL)).toBe(expected);
});

test("it gives the profile's identity, and answers only what the profile has", () => {
  expect(printer('epson').send('1d4942')).toBe(block('EPSON'));
  expect(printer('bixolon-stp-103iii').send('1d4942 1d4943')).toBe(block('BIXOLON') + block('STP-103III'));
  expect(printer('hp-engage-one').send('1d4901 1d05')).toBe('2480');
  expect(printer('epson').send('1d05 100409')).toBe('');
});

test('a deselected printer answers only real-time requests', () => {
  expect(printer().send('1b3d02 1d7201 100401 1b3d01 1d7202')).toBe('1200');
});

describe('a request hidden in other data', () => {
  test('is answered before the command is whole, and stays part of it', () => {
    const { send } = printer();
    expect(send('1d7630 00 0100 0600 100401')).toBe('12');
    expect(send('1d7201')).toBe('');
    expect(send('1d7201')).toBe('00');
  });

  test('is answered across two commands', () => expect(printer().send('1b3310 04 01')).toBe('12'));

  test('is not answered while HP has real-time commands off, or inside a logo for its flash', () => {
    const { send } = printer('hp-engage-one');
    expect(send(`1f7a01 ${image('100401')} 100401`)).toBe('');
    expect(send(`1f7a00 ${image('100401')}`)).toBe('12');
    expect(send('1c71 01 0100 0100 100401 00*5')).toBe('');
  });

  test("is answered in HP's own form only under an HP profile", () => {
    expect(printer('hp-engage-one').send(image('1d05'))).toBe('80');
    expect(printer('union').send(image('1d05'))).toBe('');
    expect(printer('union').send('1d05')).toBe('80');
  });

  test('cancels the command around it, if it is the buffer clear', () => {
    expect(printer().send('1d7630 00 0100 ff00 55 1014 08 01031401060208 1d7201')).toBe('37250000');
  });
});

test('HP gives up on a real-time command after 100 ms', () => {
  const { send } = printer('hp-engage-one');
  expect(send('10', 1) + send('0401', 1.05)).toBe('12');
  expect(send('10', 2) + send('0401', 2.2)).toBe('');
});

describe('automatic status', () => {
  test('comes at once, on each change, and no more after a reset', () => {
    const { emulator, send } = printer();
    expect(send('1d61ff')).toBe('10000000');
    emulator.toggle('paperOut');
    expect(send()).toBe('18000c00');
    emulator.toggle('paperOut');
    emulator.toggle('coverOpen');
    expect(send()).toBe('10000000' + '38000000');
    emulator.toggle('coverOpen');
    expect(send('1b40')).toBe('10000000');
    emulator.toggle('paperOut');
    expect(send()).toBe('');
  });

  test('follows only what was asked for', () => {
    const { emulator, send } = printer('posiflex-aura');
    send('1d6108');
    emulator.toggle('drawerHigh');
    expect(send()).toBe('');
    emulator.toggle('paperLow');
    expect(send()).toBe('14000300');
    send('1d6100');
    emulator.toggle('paperLow');
    expect(send()).toBe('');
  });
});

describe('while there is a fault', () => {
  test('buffered requests wait, and are answered with the status of then', () => {
    const { emulator, send } = printer('bixolon-stp-103iii', 'paperOut');
    expect(send('1d7201 1d4942 100404')).toBe('72');
    emulator.toggle('paperOut');
    expect(send()).toBe('00' + block('BIXOLON'));
  });

  test('HP answers them, and is not busy, until it has something to print', () => {
    const { emulator, send } = printer('hp-engage-one', 'paperOut');
    expect(send('1b76 100401')).toBe('0412');
    expect(send('"Total" 0a 1b76 100401')).toBe('1a');
    emulator.toggle('paperOut');
    expect(send()).toBe('00');
  });

  test.each([
    ['100501', '00'],
    ['100502', ''],
  ])('%s ends a cutter error', (recovery, resumed) => {
    const { emulator, send } = printer('posiflex-aura', 'cutterError');
    expect(send('1d7201')).toBe('');
    expect(send(recovery)).toBe(resumed);
    expect([send('100403'), emulator.conditions.size]).toEqual(['12', 0]);
  });
});

test('the next connection finds the settings of the last, but not its replies', () => {
  const first = printer();
  first.send('1d6108');
  first.emulator.toggle('coverOpen');
  first.send('1d4942');
  first.close();
  const second = connectTo(first.emulator);
  first.emulator.toggle('coverOpen');
  first.emulator.toggle('paperLow');
  expect(second.send()).toBe('10000300');
});

test("overlapping connections do not take each other's bytes or replies", () => {
  const first = printer();
  const second = connectTo(first.emulator);
  first.send('1d7630 00 0100 ff00');
  expect([second.send('1d7201'), first.send()]).toEqual(['00', '']);
});

test('an image too large to hold is skipped, and still scanned', () => {
  const { send } = printer();
  send('1d7630 00 0001 0050');
  const rows = bytes('1d7201 55*65530 100401');
  expect(Array.from({ length: 80 }, () => send(rows)).join('')).toBe('12'.repeat(80));
  expect(send('1d7201')).toBe('00');
});

const PIECES = [
  ...['100401', '100402', '100404', '1d7201', '1d7202', '1d4901', '1d4942', '1b76', '1d05', '1d61ff'],
  ...['1b40', '"Tea" 0a', '1d5600', '1b3310 0401', image('55 100403 55'), image('1d7201')],
];
const jobs = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 });
const profiles = fc.constantFrom(...BUILT_IN_PROFILES.map(({ name }) => name));

test('the replies do not depend on how the bytes arrive', () =>
  check(
    fc.property(
      profiles,
      fc.oneof(
        jobs.map((job) => bytes(job.join(' '))),
        fc.uint8Array({ size: 'medium' }),
      ),
      (profile, job) => {
        const { send } = printer(profile);
        expect([...job].map((byte) => send([byte])).join('')).toBe(printer(profile).send(job));
      },
    ),
    300,
  ));

test('the decoder pairs every reply with a request, and misses none', () =>
  check(
    fc.property(profiles, jobs, (profile, job) => {
      const { send } = printer(profile);
      const steps = job.flatMap((piece, time) => [`${time} > ${piece}`, `${time} < ${send(piece)}`]);
      const { findings } = decode([...steps, '99 hang up'], { profile });
      expect(findings.filter(({ rule }) => /^(unanswered|unexpected|printer-fault)/.test(rule))).toEqual([]);
    }),
    300,
  ));

describe('an HP', () => {
  const hp = (...conditions) => printer('hp-engage-one', ...conditions);

  test('counts paper out and an open cover as errors', () => {
    expect(hp('paperOut').send('1d05 100402 1d6101')).toBe('c0' + '72' + '10400c00');
    expect(hp('coverOpen').send('1d05 100402 1d6101')).toBe('c4' + '56' + '30400000');
  });

  test('refuses more than 22 sectors', () => expect(hp().send('1d22551010 1d22550b0b')).toBe('1506'));

  test('says that the drawers it lacks are closed', () => expect(hp().send('1b7500')).toBe('03'));

  test('gives the ID that it was told to, even after a reset', () => {
    expect(hp().send('1f033290 1b40 1d4901 1f033200 1d4901')).toBe('9024');
    expect(decode(['> 1f033290 1d4901', '< 90'], { profile: 'hp-engage-one' }).replies[0].answers).toBe(4);
  });

  test('reads back a serial number, and a tally until it is cleared', () => {
    expect(hp().send('1d494020 "1234567890" 1d494023')).toBe(bytes('"#1234567890" 0d').toString('hex'));
    expect(hp().send('1d494080 "00010000" 1d494083 1d494082 1d494083')).toBe(
      bytes('83 "00010000" 0d 83 "00000000" 0d').toString('hex'),
    );
  });

  test('says whether it has a logo', () => expect(hp().send('1d4904 1d2a0101 aa*8 1d4904')).toBe('0001'));

  test('reads user data only up to the end of a sector', () =>
    expect(hp().send('1b34 ff 02ff02')).toBe(`${'ff'.repeat(254)}0d`));

  test('answers only the firmware commands in download mode', () =>
    expect(hp().send('1d0e 1b5b7d 1d4901 1d0e 1dff 1d4901')).toBe('06060624'));
});

describe('a Bixolon', () => {
  const bixolon = () => printer('bixolon-stp-103iii');

  test('names the code page in force', () =>
    expect(bixolon().send('1d4945 1b7411 1d4945')).toBe(block('PC437') + block('PC866')));

  test('reads back its power saving', () =>
    expect(bixolon().send('085e5031 085e5030 00 3c 085e5031')).toBe('5f011400' + '5f003c00'));

  test('has 256K for NV graphics, less what is stored', () => {
    const store = '1d284c 0d00 3043 30 "A1" 01 1000 0100 31 ffff';
    expect(bixolon().send(`${store} 1d284c 0200 3030 1d284c 0200 3033`)).toBe(
      bytes('3721 "262144" 00 3721 "262142" 00').toString('hex'),
    );
  });

  test.each([
    ['bixolon-stp-103iii', true, 4],
    ['bixolon-stp-103iii', false, 1],
    ['epson', true, 1],
  ])('alone repeats its automatic status each second: %s, serial %s', async (profile, isSerial, count) => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const link = await virtualPrinter(new Emulator(profileNamed(profile)), isSerial).connect();
    let received = 0;
    link.replies.on('data', (reply) => (received += reply.length));
    await link.send(bytes('1d6101'), () => undefined);
    for (let second = 0; second <= 3; second++) {
      await setImmediate();
      if (second < 3) vi.advanceTimersByTime(1000);
    }
    link.destroy();
    expect(received).toBe(count * 4);
  });
});

test('a Posiflex reports an error once its cover is open while it prints', () =>
  expect(printer('posiflex-aura', 'coverOpen').send('100403 "A" 0a 100403')).toBe('1252'));
