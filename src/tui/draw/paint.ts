import { Chalk, type ChalkInstance } from 'chalk';
import type { StyledLine } from './line.js';
import type { Style } from './styles.js';

export type ColourSupport = 'none' | 'few' | 'many';

/** The level is fixed, because bold, underline and inverse are needed even when colours are off. */
const chalk = new Chalk({ level: 2 });
/**
 * A left-to-right mark is added after such text, so that the terminal does not reorder the columns after it.
 */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]+/g;

function chalkFor(
  { foreground, background, modifiers = [], monochrome = [] }: Style,
  colours: ColourSupport,
): ChalkInstance {
  let styled = chalk;
  for (const name of colours === 'none' ? [...modifiers, ...monochrome] : modifiers) styled = styled[name];
  if (colours === 'many') {
    if (foreground) styled = styled.ansi256(foreground[0]);
    if (background) styled = styled.bgAnsi256(background[0]);
  } else if (colours === 'few') {
    if (foreground) styled = styled[foreground[1]];
    if (background) styled = styled[`bg${capitalised(background[1])}`];
  }
  return styled;
}

const capitalised = <T extends string>(name: T) =>
  (name.charAt(0).toUpperCase() + name.slice(1)) as Capitalize<T>;

/**
 * Returns a function that turns a line into ANSI text. Adjacent spans of one style share their escape codes.
 */
export function createPainter(colours: ColourSupport): (line: StyledLine) => string {
  const chalkByStyle = new WeakMap<Style, ChalkInstance>();
  const applyStyle = (text: string, style: Style | undefined) => {
    if (!style || !text) return text;
    if (!chalkByStyle.has(style)) chalkByStyle.set(style, chalkFor(style, colours));
    return chalkByStyle.get(style)?.(text) ?? text;
  };
  return (line) => {
    let [painted, run] = ['', ''];
    line.forEach(([text, style], index) => {
      run += text;
      if (index + 1 < line.length && line[index + 1]?.[1] === style) return;
      painted += applyStyle(run.replace(RIGHT_TO_LEFT, '$&\u200e'), style);
      run = '';
    });
    return painted;
  };
}
