import type { SetContext } from '../spec/command.js';
import { digit, family, orDigits } from '../spec/declare.js';
import { dotsAcross, dotsDown, type Model, type Settings } from '../spec/settings.js';

const command = family('page');

export const wholePage = (model: Model) => ({ x: 0, y: 0, width: model.width, height: model.pageHeight });

/** What changes when the printer goes into page mode or out of it. */
export function switchedTo(pageMode: boolean, settings: Settings): Partial<Settings> {
  if (pageMode === settings.pageMode) return {};
  return {
    pageMode,
    characterSpacing: settings.characterSpacingInOtherMode,
    characterSpacingInOtherMode: settings.characterSpacing,
    lineSpacing: settings.lineSpacingInOtherMode,
    lineSpacingInOtherMode: settings.lineSpacing,
  };
}

const leaving = (_: unknown, { settings, model }: SetContext) => ({
  ...switchedTo(false, settings),
  pageArea: wholePage(model),
});

export const enter = command('ESC L', 'Page mode')
  .is({ lineStart: true, onlyIn: 'standard' })
  .sets((_, { settings }) => switchedTo(true, settings))
  .does(() => ({ type: 'page', step: 'enter' }));

export const leave = command('ESC S', 'Standard mode')
  .is({ onlyIn: 'page' })
  .sets(leaving)
  .does(() => ({ type: 'page', step: 'leave' }));

export const printAndLeave = command('FF', 'Print the page and leave page mode')
  .is({ onlyIn: 'page' })
  .sets(leaving)
  .does(() => ({ type: 'page', step: 'print-and-leave' }));

export const print = command('ESC FF', 'Print the page')
  .is({ onlyIn: 'page' })
  .does(() => ({ type: 'page', step: 'print' }));

export const erase = command('CAN', 'Erase the page area')
  .is({ onlyIn: 'page' })
  .does(() => ({ type: 'page', step: 'erase' }));

export const direction = command('ESC T', 'Page direction')
  .u8('n', 'direction', {
    names: orDigits('left to right', 'bottom to top', 'right to left', 'top to bottom'),
  })
  .sets(({ n }) => ({ pageDirection: digit(n) }));

export const area = command('ESC W', 'Page area')
  .u16('x', 'left', { unit: 'units' })
  .u16('y', 'top', { unit: 'units' })
  .u16('dx', 'width', { allowed: '1-65535', unit: 'units' })
  .u16('dy', 'height', { allowed: '1-65535', unit: 'units' })
  .summary(({ x, y, dx, dy }) => `${dx} x ${dy} units at ${x}, ${y}`)
  .sets(({ x, y, dx, dy }, { settings, model }) => {
    const left = dotsAcross(x, settings, model);
    const top = dotsDown(y, settings, model);
    if (left >= model.width || top >= model.pageHeight) return {};
    const width = Math.min(dotsAcross(dx, settings, model), model.width - left);
    const height = Math.min(dotsDown(dy, settings, model), model.pageHeight - top);
    return { pageArea: { x: left, y: top, width, height } };
  });

/** `ESC W` on a printer that drops it when the area starts beyond the page. */
export const areaOn = (model: Model) =>
  area
    .require(
      'x',
      `the area starts within the ${model.width} printable dots`,
      ({ x }, settings) => dotsAcross(x, settings, model) < model.width,
    )
    .require(
      'y',
      `the area starts within the ${model.pageHeight} dots of a page`,
      ({ y }, settings) => dotsDown(y, settings, model) < model.pageHeight,
    );

/** `CAN` on a printer that empties every area of the page, and not only the present one. */
export const eraseAll = erase.does(() => ({ type: 'page', step: 'erase', whole: true }));

export const absolutePosition = command('GS $', 'Vertical position')
  .is({ onlyIn: 'page' })
  .u16('n', 'from the top', { unit: 'units' })
  .does(({ n }) => ({ type: 'move', axis: 'y', relative: false, units: n }));

export const relativePosition = command('GS \\', 'Move vertically')
  .is({ onlyIn: 'page' })
  .u16('n', 'downwards', { unit: 'units', signed: true })
  .does(({ n }) => ({ type: 'move', axis: 'y', relative: true, units: n }));
