// Colours are mid-tones, or come with their own background, so that they read on light and dark terminals alike.
import type { ForegroundColorName, ModifierName } from 'chalk';
import type { Severity } from '../../decoder/findings.js';
import type { IndexEntry } from '../store/entry-template.js';

/** A colour's 256-colour code, and its fallback for 16-colour terminals. */
export type Colour = readonly [number, ForegroundColorName];

export interface Style {
  readonly foreground?: Colour;
  readonly background?: Colour;
  readonly modifiers?: readonly ModifierName[];
  /** Modifiers that replace the colours when colour is off. */
  readonly monochrome?: readonly ModifierName[];
}

const WHITE: Colour = [231, 'whiteBright'];
const BLACK: Colour = [16, 'black'];
const GREY: Colour = [244, 'gray'];
const BLUE: Colour = [32, 'cyan'];
const RED: Colour = [167, 'red'];
const AMBER: Colour = [136, 'yellow'];
const BAR: Colour = [237, 'black'];
const PAPER: Colour = [255, 'whiteBright'];
const BOLD = ['bold'] as const;
const INVERSE = ['inverse'] as const;

export const STYLES = {
  bold: { modifiers: BOLD },
  dim: { foreground: GREY },
  rule: { foreground: [242, 'gray'] },
  accent: { foreground: BLUE, modifiers: BOLD },
  key: { foreground: BLUE, modifiers: BOLD },
  command: { foreground: BLUE },
  text: { foreground: [64, 'green'] },
  reply: { foreground: [133, 'magenta'] },
  unusual: { foreground: AMBER },
  good: { foreground: [64, 'green'], modifiers: BOLD },
  error: { foreground: RED, modifiers: BOLD },
  warning: { foreground: AMBER, modifiers: BOLD },
  note: { foreground: [67, 'cyan'] },
  match: { foreground: BLACK, background: [222, 'yellow'], monochrome: ['underline'] },
  faulty: { foreground: RED, modifiers: ['bold', 'underline'] },

  selected: { foreground: WHITE, background: [25, 'blue'], monochrome: INVERSE },
  /** The selection, in a pane that does not have the focus, or the item that contains it. */
  linked: { foreground: WHITE, background: [240, 'gray'], monochrome: ['bold', 'underline'] },
  cursor: {
    foreground: BLACK,
    background: [214, 'yellow'],
    modifiers: BOLD,
    monochrome: ['inverse', 'underline'],
  },
  focus: { foreground: WHITE, background: [25, 'blue'], modifiers: BOLD, monochrome: INVERSE },

  bar: { foreground: [252, 'white'], background: BAR, monochrome: INVERSE },
  barDim: { foreground: [248, 'white'], background: BAR, monochrome: INVERSE },
  barBold: { foreground: WHITE, background: BAR, modifiers: BOLD, monochrome: INVERSE },
  errorBadge: { foreground: WHITE, background: [160, 'red'], modifiers: BOLD, monochrome: INVERSE },
  warningBadge: { foreground: BLACK, background: [214, 'yellow'], modifiers: BOLD, monochrome: INVERSE },
  goodBadge: { foreground: WHITE, background: [28, 'green'], modifiers: BOLD, monochrome: INVERSE },

  paper: { foreground: BLACK, background: PAPER },
  paperNote: { foreground: [242, 'gray'], background: PAPER },
  paperGarbage: { foreground: [160, 'red'], background: PAPER },
  paperSelected: { foreground: BLACK, background: [153, 'cyan'], monochrome: ['underline'] },
} as const satisfies Record<string, Style>;

export const KIND_STYLES: Readonly<Record<IndexEntry['kind'], Style>> = {
  command: STYLES.command,
  text: STYLES.text,
  reply: STYLES.reply,
  unknown: STYLES.unusual,
  gap: STYLES.unusual,
  event: STYLES.dim,
};

/** Each severity has its own icon, so that it can be told without colour. */
export const SEVERITY_ICONS: Readonly<Record<Severity, string>> = { error: '✗', warning: '▲', note: '·' };
