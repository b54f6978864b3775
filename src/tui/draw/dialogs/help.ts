import { KEY_MAP, type KeyBinding, keysOf } from '../../state/keys.js';
import type { UiState } from '../../state/state.js';
import type { ViewModel } from '../../state/view-model.js';
import type { StyledLine } from '../line.js';
import { STYLES } from '../styles.js';
import { type DialogBox, inColumns, innerHeight, innerWidth } from './box.js';

const KEYS_WIDTH = 14;
const HELP_COLUMN = 52;

export function help(state: UiState, { source }: ViewModel): DialogBox {
  const toggles = (source.toggles ?? []).map(({ key, label }): KeyBinding => ({
    actions: { [label]: [key] },
    help: label,
  }));
  const groups = Object.entries<readonly KeyBinding[]>({ ...KEY_MAP, Emulate: toggles }).filter(
    ([, { length }]) => length > 0,
  );
  const blocks = groups.map(([title, bindings]): StyledLine[] => [
    [[title, STYLES.bold]],
    ...bindings.map((binding): StyledLine => [
      [keysOf(binding).padEnd(KEYS_WIDTH), STYLES.key],
      [binding.help],
    ]),
    [],
  ]);
  const width = Math.min(HELP_COLUMN, Math.floor(innerWidth(state) / 2));
  const [left, right] = [blocks.slice(0, 2).flat(), blocks.slice(2).flat()];
  const lines = width >= 38 ? inColumns([left, right], width) : [...left, ...right];
  return { title: 'Keys', lines: lines.slice(0, -1) };
}

export const helpOverflow = (state: UiState, view: ViewModel): number =>
  Math.max(0, help(state, view).lines.length - innerHeight(state));
