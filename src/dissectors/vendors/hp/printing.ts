// HP's commands for feeding, text styles, layout and the mechanism.
import { plural } from '../../../common/format.js';
import * as feed from '../../commands/feed.js';
import * as layout from '../../commands/layout.js';
import * as mechanism from '../../commands/mechanism.js';
import * as page from '../../commands/page.js';
import * as text from '../../commands/text.js';
import { type Declaration, family, isOn, lowBit } from '../../spec/declare.js';
import { flag, type Values } from '../../spec/fields.js';
import { dotsDown, fontOf, pitchOf, powerOnSettings, type Settings } from '../../spec/settings.js';
import { SIXTH_INCH } from './modes.js';

const feeding = family('feed');
const styling = family('text');
const machine = family('mechanism');

const alsoSets = <N extends string>(
  declaration: Declaration<N>,
  more: (values: Values<N>) => Partial<Settings>,
) =>
  declaration.sets((values, context) => ({
    ...declaration.command.sets?.(values, context),
    ...more(values),
  }));

const CLEARED = {
  wideLine: false,
  widthScale: 1,
  heightScale: 1,
  rotation: 0,
  align: 'left',
  bold: false,
  doubleStrike: false,
  italic: false,
} as const;

export const clear = family('setup')('DLE', 'Clear the printer')
  .sets(() => CLEARED)
  .does(() => ({ type: 'clear' }));
export const clearWithNul = clear.as('DLE NUL');

export const carriageReturn = feed.carriageReturn
  .is({ remark: 'Feeds a line, unless the printer is set to ignore it. CR LF feeds one.' })
  .does(() => ({ type: 'return', feeds: 'always' }));
export const printLine = feed.lineFeed.as('ETB').named('Print the line');
export const skipLines = feeding('DC4', 'Feed lines without printing')
  .u8('n', 'distance', { unit: 'lines' })
  .does(({ n }) => ({ type: 'skip', lines: n }));
export const skipDots = feeding('NAK', 'Feed dots without printing')
  .u8('n', 'distance', { unit: 'dots' })
  .does(({ n }) => ({ type: 'skip', dots: n }));
export const extraRows = family('layout')('SYN', 'Extra dot rows between lines')
  .u8('n', 'rows', { allowed: '0-16', unit: 'dots' })
  .sets(({ n }, { settings, model }) => ({ lineSpacing: fontOf(settings, model).height + n }));
export const column = family('layout')('ESC DC4', 'Column')
  .u8('n', 'column', { allowed: '1-56', meaning: (n) => `column ${n}` })
  .require('n', 'n is at most 44 at standard pitch', ({ n }, { font }) => font === 1 || n <= 44)
  .does(({ n }) => ({ type: 'column', column: n }));

export const fullCut = machine('EM', 'Full cut').does(() => ({
  type: 'cut',
  partial: false,
  feedsLine: true,
}));
export const partialCut = machine('SUB', 'Partial cut').does(() => ({
  type: 'cut',
  partial: true,
  feedsLine: true,
}));
export const fullCutI = fullCut.as('ESC i').named(mechanism.cutI.command.name);
export const tone = machine('ESC BEL', 'Tone').does(() => ({ type: 'beep' }));

export const doubleWide = styling('DC2', 'Double width for this line').sets(() => ({ wideLine: true }));
export const singleWide = styling('DC3', 'Single width').sets(() => ({ wideLine: false, widthScale: 1 }));
export const rotateBack = styling('ESC DC2', 'Rotate counter-clockwise')
  .is({ lineStart: true })
  .sets(() => ({ rotation: 270 }));
export const pitch = styling('ESC SYN', 'Pitch')
  .u8('n', 'pitch', { names: ['standard', 'compressed'] })
  .sets(({ n }) => ({ font: n }));
export const italic = styling('ESC I', 'Italics')
  .u8('n', 'switch', lowBit())
  .sets(({ n }) => ({ italic: isOn(n) }));
const SCRIPTS = ['normal', 'subscript', 'superscript'] as const;
export const script = styling('US ENQ', 'Subscript or superscript')
  .u8('n', 'position', { names: SCRIPTS })
  .sets(({ n }) => ({ script: SCRIPTS[n] ?? 'normal' }));
export const characterSpacing = layout.characterSpacing.allow({ n: '0-32' });
/** Its bits are the same switches that `DC2` and `ESC G` throw. */
const printMode = alsoSets(text.printMode, () => ({ wideLine: false, doubleStrike: false })).redefine('n', {
  bits: [
    flag(0, 'pitch', 'compressed pitch', 'standard pitch'),
    flag(3, 'bold'),
    flag(4, 'double height'),
    flag(5, 'double width'),
    flag(7, 'underline'),
  ],
});
const EIGHT_TIMES = '7,23,39,55,71,87,103,112-119';
export const characterSize = alsoSets(text.characterSize, () => ({ wideLine: false }))
  .require(
    'n',
    'text is at most 7 times its size while smoothing is on',
    ({ n }, { smoothing }) => !smoothing || (n < 0x70 && n % 16 < 7),
    EIGHT_TIMES,
  )
  .require(
    'n',
    'text is at most 7 times its height in the tall font',
    ({ n }, { fontHeight }) => fontHeight !== 27 || n % 16 < 7,
    EIGHT_TIMES,
  );
const smoothing = text.smoothing.allow({ n: '0-1' }).sets(({ n }) => ({ smoothing: n === 1 }));
export const justify = layout.justify.is({ lineStart: false });

/** `ESC 3` counts in 1/`perInch` inch until `GS P` chooses a unit. */
export const lineSpacing = (perInch: number) =>
  layout.lineSpacing.sets(({ n }, { settings, model }) => ({
    lineSpacing: dotsDown(n, settings.unitsChosen ? settings : { ...settings, unitsY: perInch }, model),
  }));

export const PAGE_MODE = [
  page.enter,
  page.leave,
  page.print,
  page.printAndLeave,
  page.erase,
  page.direction.allow({ n: '0-3' }),
  page.area.allow({ dx: '0-65535', dy: '0-65535' }),
  page.absolutePosition,
  page.relativePosition,
];

const FEEDING = [
  feed.lineFeed,
  carriageReturn,
  printLine,
  skipLines,
  skipDots,
  feed.feedUnits,
  feed.feedLines
    .redefine('n', { meaning: (n) => plural(n || 1, 'line') })
    .does(({ n }) => ({ type: 'feed', lines: n || 1 })),
];

const STYLES = [
  printMode,
  characterSize,
  doubleWide,
  singleWide,
  pitch,
  italic,
  script,
  text.underline,
  text.bold,
  text.doubleStrike,
  text.reverse,
  smoothing,
  text.rotate.allow({ n: '0-1' }),
  rotateBack,
  text.upsideDown.sets(({ n }, { settings: { rotation } }) => ({
    upsideDown: isOn(n),
    rotation: rotation === 270 ? 0 : rotation,
  })),
];

const LAYOUT = [
  layout.tab
    .is({ onlyIn: 'standard', remark: 'With no stop ahead within the margins it is a line feed.' })
    .does(() => ({ type: 'tab', wraps: 'always' })),
  layout
    .tabStops(32, { rising: false, farthest: (settings) => (settings?.font === 0 ? 44 : 56) })
    .sets((_, { settings, model, data: stops }) => ({
      tabs: stops.length ? layout.tabsAt(stops, pitchOf(settings, model)) : powerOnSettings(model).tabs,
    })),
  column,
  justify,
  characterSpacing,
  extraRows,
  lineSpacing(406),
  layout.defaultLineSpacing.sets(() => ({ lineSpacing: SIXTH_INCH })),
  layout.absolutePosition,
  layout.relativePosition,
  layout.leftMargin,
  layout.areaWidth,
  alsoSets(layout.motionUnits, ({ y }) => ({ unitsChosen: y > 0 })),
];

export const CUTS = [
  fullCut,
  fullCutI,
  partialCut,
  partialCut.as('ESC m').named(mechanism.cutM.command.name),
  mechanism.cut.is({ lineStart: false }),
  mechanism.feedAndCut.is({ lineStart: false }),
];

const MECHANISM = [
  clear,
  clearWithNul,
  mechanism.initialise,
  mechanism.selectDevice,
  mechanism.stopSensors,
  mechanism.panelButtons,
  mechanism.pulse,
  tone,
  ...CUTS,
  mechanism.defineMacro,
  mechanism.runMacro.redefine('m', lowBit('on the feed button', 'at once')),
];

export const PRINTING = [...FEEDING, ...STYLES, ...LAYOUT, ...PAGE_MODE, ...MECHANISM];
