// Converts Ink's input events to key names and mouse events.
import type { Key } from 'ink';
import type { UserInput } from './state/reducer.js';

const NAMED_KEYS: readonly (readonly [keyof Key, string])[] = [
  ['upArrow', 'up'],
  ['downArrow', 'down'],
  ['leftArrow', 'left'],
  ['rightArrow', 'right'],
  ['pageUp', 'pageup'],
  ['pageDown', 'pagedown'],
  ['home', 'home'],
  ['end', 'end'],
  ['return', 'enter'],
  ['escape', 'escape'],
  ['tab', 'tab'],
  ['backspace', 'backspace'],
  // Ink reports the byte that Backspace sends on most terminals as Delete.
  ['delete', 'backspace'],
];
const CONTROL_KEYS: Readonly<Record<string, string>> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
};
const BUTTONS = { 0: 'click', 64: 'wheel-up', 65: 'wheel-down' } as const;
/** An SGR mouse report, without the leading ESC, which Ink strips. */
const MOUSE = /^\[<(\d+);(\d+);(\d+)([Mm])$/;
const OTHER_SEQUENCE = /^\[[\d;?]+[@-~]$/;

const keyNamed = (key: string): UserInput => ({ type: 'key', key });

const nameOf = (character: string): string =>
  CONTROL_KEYS[character] ??
  (character < ' ' ? `ctrl-${String.fromCharCode(character.charCodeAt(0) + 96)}` : character);

export function inputsOf(text: string, key: Key): UserInput[] {
  const [, code, x, y, phase] = MOUSE.exec(text) ?? [];
  if (code !== undefined) {
    const button = Object.entries(BUTTONS).find(([number]) => number === code)?.[1];
    return button && phase === 'M' ? [{ type: 'mouse', button, x: Number(x) - 1, y: Number(y) - 1 }] : [];
  }
  const name = NAMED_KEYS.find(([flag]) => key[flag])?.[1];
  if (name) return [keyNamed(name === 'tab' && key.shift ? 'shift-tab' : name)];
  if (key.ctrl) return [keyNamed(`ctrl-${text}`)];
  if (OTHER_SEQUENCE.test(text)) return [];
  // Fast typing and pasting arrive as one string. Ink reports Esc followed quickly by a key as Alt plus that
  // key.
  return [...(key.meta ? ['escape'] : []), ...Array.from(text, nameOf)].map(keyNamed);
}
