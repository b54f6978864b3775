import { digit, family, isOn, orDigits } from '../spec/declare.js';
import { DISPLAY_SETS } from '../spec/display.js';
import { flag } from '../spec/fields.js';

const command = family('mechanism');
const setup = family('setup');
const macro = family('macro');

export const initialise = setup('ESC @', 'Initialise').does(() => ({ type: 'reset' }));

export const selectDevice = setup('ESC =', 'Select the device')
  .is({ whileDeselected: true })
  .u8('n', 'device', {
    meaning: (n) => `printer ${isOn(n) ? 'selected' : 'deselected'}${n & 2 ? ', display selected' : ''}`,
  })
  .sets(({ n }) => ({
    selected: isOn(n),
    displaySelected: (n & 2) !== 0,
    commandSet: n & 2 ? DISPLAY_SETS[isOn(n) ? 'withPrinter' : 'alone'] : null,
  }));

export const testPrint = setup('GS ( A', 'Test print')
  .is({ lineStart: true, onlyIn: 'standard', restarts: true })
  .length()
  .u8('n', 'paper', { names: orDigits('roll paper', 'roll paper', 'roll paper') })
  .u8('m', 'pattern', {
    names: orDigits('', 'hex dump', 'status sheet', 'rolling pattern'),
    allowed: '1-3,49-51',
  })
  .does(() => ({ type: 'testPage' }));

export const cut = command('GS V', 'Cut')
  .is({ lineStart: true })
  .mode('m', 'kind', { names: orDigits('full', 'partial') })
  .does(({ m }) => ({ type: 'cut', partial: digit(m) === 1 }));

export const PAST_CUTTER = { meaning: (n: number) => (n ? `${n} units past the cutter` : 'at the cutter') };

export const feedAndCut = command('GS V', 'Feed and cut')
  .is({ lineStart: true })
  .mode('m', 'kind', { names: { 65: 'full', 66: 'partial' } })
  .u8('n', 'extra feed', PAST_CUTTER)
  .does(({ m, n }) => ({ type: 'cut', partial: m === 66, feedUnits: n }));

export const cutI = command('ESC i', 'Cut (ESC i)').does(() => ({ type: 'cut', partial: true }));

export const cutM = command('ESC m', 'Cut (ESC m)').does(() => ({ type: 'cut', partial: true }));

export const pulse = command('ESC p', 'Drawer pulse')
  .u8('m', 'connector', { names: orDigits('pin 2', 'pin 5') })
  .u8('t1', 'on time', { role: 'timing', meaning: (t1) => `on for ${t1 * 2} ms` })
  .u8('t2', 'off time', { role: 'timing', meaning: (t2, { t1 }) => `off for ${Math.max(t1, t2) * 2} ms` })
  .does(({ m, t1, t2 }) => ({
    type: 'pulse',
    pin: digit(m) ? 5 : 2,
    onMs: t1 * 2,
    offMs: Math.max(t1, t2) * 2,
  }));

const sensors = (mask: number, label: string) => ({
  mask,
  label,
  meanings: [`${label} off`, `${label} on`, `${label} on`, `${label} on`],
});

export const signalSensors = command('ESC c 3', 'Sensors that signal paper end').u8('n', 'sensors', {
  bits: [sensors(0x03, 'near-end sensor'), sensors(0x0c, 'end sensor')],
});

export const stopSensors = command('ESC c 4', 'Sensors that stop printing').u8('n', 'sensors', {
  bits: [sensors(0x03, 'near-end sensor')],
});

export const panelButtons = command('ESC c 5', 'Panel buttons').u8('n', 'switch', {
  bits: [flag(0, 'buttons', 'disabled', 'enabled')],
});

export const defineMacro = macro('GS :', 'Start or end a macro').does(() => ({ type: 'defineMacro' }));

export const runMacro = macro('GS ^', 'Run the macro')
  .u8('r', 'repeats', { unit: 'times' })
  .u8('t', 'wait', { meaning: (t) => `${t * 100} ms apart` })
  .u8('m', 'start', { names: ['at once', 'on the feed button'] })
  .does(({ r }) => ({ type: 'runMacro', times: r }));
