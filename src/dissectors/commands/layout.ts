import { digit, family, orDigits } from '../spec/declare.js';
import type { DataFault } from '../spec/fields.js';
import { dotsAcross, dotsDown, pitchOf, type Settings } from '../spec/settings.js';

const command = family('layout');

export const tab = command('HT', 'Tab').does(() => ({ type: 'tab' }));

/** In dots, the stops that take effect: each must lie beyond those before it. */
export function tabsAt(stops: Uint8Array, columnWidth: number): number[] {
  const kept: number[] = [];
  for (const stop of stops) if (stop > (kept.at(-1) ?? 0)) kept.push(stop);
  return kept.map((stop) => stop * columnWidth);
}

function tabFault(stops: Uint8Array, farthest: number, endsList: boolean): DataFault | undefined {
  const at = stops.findIndex((stop, index) => stop > farthest || stop <= (stops[index - 1] ?? 0));
  const stop = stops[at];
  if (stop === undefined) return undefined;
  return {
    rule: 'range',
    at,
    problem: `tab stop ${stop} is ${stop > farthest ? `beyond column ${farthest}` : 'not beyond the one before it'}`,
    hint: `Send rising stops from 1 to ${farthest}, then 00.`,
    outcome:
      endsList || stop > farthest
        ? 'The printer keeps the stops before it.'
        : 'The printer passes over that stop.',
  };
}

interface TabOptions {
  rising?: boolean;
  /** Without settings, the farthest that any allow. */
  farthest?: number | ((settings?: Settings) => number);
}

export const tabStops = (max: number, { rising = true, farthest = 255 }: TabOptions = {}) =>
  command('ESC D', 'Tab stops')
    .terminated('columns', {
      content: 'numbers',
      max,
      rising,
      validate: (stops, _, settings) =>
        tabFault(stops, typeof farthest === 'number' ? farthest : farthest(settings), rising),
      examples: ['', '\x08', '\x04\x10\x1b\x20'],
    })
    .summary((_, stops) => stops.join(', ') || 'none')
    .sets((_, { settings, model, data: stops }) => ({
      tabs: tabsAt(stops, pitchOf(settings, model)),
    }));

const ALIGNMENTS = ['left', 'centre', 'right'] as const;

export const justify = command('ESC a', 'Justify')
  .is({ lineStart: true })
  .u8('n', 'alignment', { names: orDigits(...ALIGNMENTS) })
  .sets(({ n }) => ({ align: ALIGNMENTS[digit(n)] ?? 'left' }));

/** Lines run along the paper, so the two motion units change places. */
const isTurned = ({ pageMode, pageDirection }: Settings) => pageMode && pageDirection % 2 === 1;

export const characterSpacing = command('ESC SP', 'Character spacing')
  .u8('n', 'spacing', { unit: 'units' })
  .sets(({ n }, { settings, model }) => ({
    characterSpacing: (isTurned(settings) ? dotsDown : dotsAcross)(n, settings, model),
  }));

export const defaultLineSpacing = command('ESC 2', 'Default line spacing').sets((_, { model }) => ({
  lineSpacing: model.lineSpacing,
}));

export const lineSpacing = command('ESC 3', 'Line spacing')
  .u8('n', 'spacing', { unit: 'units' })
  .sets(({ n }, { settings, model }) => ({
    lineSpacing: (isTurned(settings) ? dotsAcross : dotsDown)(n, settings, model),
  }));

export const absolutePosition = command('ESC $', 'Position')
  .u16('n', 'from the left margin', { unit: 'units' })
  .does(({ n }) => ({ type: 'move', axis: 'x', relative: false, units: n }));

export const absolutePositionOrNextLine = absolutePosition
  .is({ remark: 'A position beyond the print area goes to the next line.' })
  .does(({ n }) => ({ type: 'move', axis: 'x', relative: false, units: n, wraps: true }));

export const relativePosition = command('ESC \\', 'Move sideways')
  .u16('n', 'to the right', { unit: 'units', signed: true })
  .does(({ n }) => ({ type: 'move', axis: 'x', relative: true, units: n }));

export const leftMargin = command('GS L', 'Left margin')
  .is({ lineStart: true })
  .u16('n', 'margin', { unit: 'units' })
  .sets(({ n }, { settings, model }) => ({
    leftMargin: Math.min(model.width, dotsAcross(n, settings, model)),
  }));

export const areaWidth = command('GS W', 'Print area width')
  .is({ lineStart: true })
  .u16('n', 'width', { unit: 'units' })
  .sets(({ n }, { settings, model }) => ({
    areaWidth: Math.min(model.width, dotsAcross(n, settings, model)),
  }));

const perInch = (axis: string) => (n: number) => `${axis} ${n ? `1/${n} inch` : 'default'}`;

export const motionUnits = command('GS P', 'Motion units')
  .u8('x', 'horizontal', { meaning: perInch('across') })
  .u8('y', 'vertical', { meaning: perInch('down') })
  .sets(({ x, y }, { model }) => ({ unitsX: x || model.unitsX, unitsY: y || model.unitsY }));
