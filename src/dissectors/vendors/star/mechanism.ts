// The cutter, drawers, buzzer, presenter, lights, sound and customer display.
import { family, orDigits } from '../../spec/declare.js';
import { counted, hexDigit, millisecondsOf, namesFrom, TERMINAL } from './parameters.js';
import { displayData, displayStatus, presenterCount } from './replies.js';

const command = family('mechanism');

export const cut = command('ESC d', 'Cut')
  .u8('n', 'kind', {
    names: orDigits('full', 'partial', 'feed to the cutter, full', 'feed to the cutter, partial'),
  })
  .does(({ n }) => ({
    type: 'cut',
    partial: hexDigit(n) % 2 === 1,
    feedsLine: true,
    ...(hexDigit(n) > 1 && { feedUnits: 0 }),
  }));

/** At the length that it has until ESC BEL sets another. */
export const pulseOf = (drawer: number) =>
  ({ type: 'pulse', pin: drawer === 2 ? 5 : 2, onMs: 200, offMs: 200 }) as const;

export const DRAWERS = [
  command('ESC BEL', 'Length of the drawer pulse')
    .is({ remark: 'It opens nothing: BEL or FS does.' })
    .u8('n1', 'on time', millisecondsOf('on', 10, '1-127'))
    .u8('n2', 'off time', millisecondsOf('off', 10, '1-127')),
  ...Object.entries({ BEL: 1, FS: 1, SUB: 2, EM: 2 }).map(([mnemonic, drawer]) =>
    command(mnemonic, `Open drawer ${drawer}`).does(() => pulseOf(drawer)),
  ),
];

export const BUZZER = [
  command('ESC GS BEL', 'Buzzer')
    .is({ remark: 'It may harm a drawer that is on the same terminal.' })
    .u8('m', 'terminal', TERMINAL)
    .u8('t1', 'on time', millisecondsOf('on', 20, '1-255'))
    .u8('t2', 'off time', millisecondsOf('off', 20, '1-255'))
    .does(() => ({ type: 'beep' })),
  command('ESC GS EM DC1', 'Length of the buzzer pulse')
    .u8('m', 'terminal', TERMINAL)
    .u8('n1', 'on time', millisecondsOf('on', 20))
    .u8('n2', 'off time', millisecondsOf('off', 20)),
  command('ESC GS EM DC2', 'Sound the buzzer')
    .u8('m', 'terminal', TERMINAL)
    .u8('n1', 'count', { allowed: '1-20', unit: 'times' })
    .fixed('n2', 0)
    .does(() => ({ type: 'beep' })),
];

/** A command for one of several outputs, with two values. */
const forOutput = (mnemonic: string, name: string, outputs?: string) =>
  command(mnemonic, name)
    .u8('m', 'which', { allowed: outputs })
    .u8('n1', 'first value')
    .u8('n2', 'second value');

export const PRNT_DRAWERS = [
  forOutput('ESC GS EM DC3', 'Length of a terminal’s pulse'),
  forOutput('ESC GS EM DC4', 'Pulse a terminal').does(({ m }) => pulseOf(hexDigit(m))),
];

export const PRESENTER = [
  command('ESC SYN 0', 'Presenter: take the paper back').u8('n', 'value', { allowed: '0,48' }),
  command('ESC SYN 1', 'Presenter: timeout').u8('n', 'time', { meaning: (n) => (n ? `${n / 2} s` : 'none') }),
  command('ESC SYN 3', 'Presenter: ask for a counter')
    .u8('n', 'counter', { names: orDigits('sheets fed out', 'sheets taken back') })
    .replies(({ n }) => presenterCount(n)),
  command('ESC SYN 4', 'Presenter: clear the counters')
    .is({ persists: true })
    .u8('n', 'value', { allowed: '0,48' }),
  forOutput('ESC GS SUB DC1', 'Exit light: mode', '0-3,48-51'),
  forOutput('ESC GS SUB DC2', 'Exit light: times', '1-2,49-50'),
  forOutput('ESC GS SUB DC3', 'Exit light: flash', '1-2,49-50'),
];

export const presenterMode = command('ESC SYN 2', 'Presenter: mode').u8('n', 'mode', { allowed: '0-4' });

const HOLD = { names: { ...orDigits('off', 'on'), 255: 'default' } };

export const PAPER_HOLD = [
  command('ESC SYN DC3', 'Hold printing until the paper is taken').u8('n', 'switch', HOLD),
  command('ESC SYN DC4', 'Report whether the paper is taken').u8('n', 'switch', HOLD),
];

export const LEDS = [
  command('ESC GS L DC1', 'LED: times')
    .u8('m', 'LED', { names: namesFrom(1, ['error', 'ready']) })
    .u8('n1', 'on time', millisecondsOf('on', 20))
    .u8('n2', 'off time', millisecondsOf('off', 20)),
  command('ESC GS L DC2', 'LED: flash')
    .u8('m', 'LED', { names: namesFrom(1, ['error', 'ready', 'both']) })
    .u8('n1', 'count', { allowed: '1-20', unit: 'times' })
    .fixed('n2', 0),
];

const SOUND_LENGTH = { role: 'count', unit: 'bytes' } as const;

export const AUDIO = [
  command('ESC GS s O', 'Audio: play')
    .fixed('z', 0)
    .u8('a', 'area', { allowed: '0-1,48-49' })
    .u8('n', 'sound', { allowed: '1-255' })
    .u16('c', 'count', { allowed: '1-65535', unit: 'times' })
    .u16('d', 'delay')
    .u16('t', 'interval')
    .does(() => ({ type: 'beep' })),
  command('ESC GS s P', 'Audio: stop'),
  command('ESC GS s R', 'Audio: play this sound')
    .u8('z', 'form')
    .number('n', 'length', 3, SOUND_LENGTH)
    .data('sound', ({ n }) => n)
    .does(() => ({ type: 'beep' })),
  command('ESC GS s U', 'Audio: store sounds')
    .is({ writesNv: true })
    .u8('z', 'form')
    .u8('n', 'count', { unit: 'sounds' })
    .repeat(
      'sound',
      ({ n }) => n,
      (sound) => sound.number('k', 'length', 3, SOUND_LENGTH).data('sound', ({ k }) => k),
    ),
  command('ESC GS s I', 'Audio: sounds for states')
    .is({
      persists: true,
      remark: 'It is read up to the first FF, though the printer looks for one only after each nine bytes.',
    })
    .mode('z', 'step', { names: { 0: 'store' } })
    .terminated('entries', { content: 'binary', terminator: 0xff }),
  command('ESC GS s I', 'Audio: default sounds for states')
    .is({ persists: true })
    .mode('z', 'step', { names: { 1: 'defaults' } }),
  command('ESC GS s T', 'Audio: play all').u8('a', 'area').u16('t', 'interval'),
];

export const DISPLAY = [
  counted(command('ESC GS B @', 'Customer display: send'), '1-65535'),
  command('ESC GS B B', 'Customer display: read').replies(displayData),
  command('ESC GS B C', 'Customer display: clear the buffer'),
  command('ESC RS B A', 'Customer display: status').replies(displayStatus),
];
