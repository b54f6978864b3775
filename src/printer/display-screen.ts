// What a customer display shows. Windows, macros and user-defined characters are not followed.
import { safeText } from '../common/format.js';
import { Framer } from '../decoder/framing/framer.js';
import { bytesOf, type CommandItem, type Item, type SentItem, textSettingsOf } from '../decoder/items.js';
import {
  DISPLAY_SETS,
  DISPLAY_SIZE,
  type DisplayMode,
  type DisplayStep,
} from '../dissectors/spec/display.js';
import { decodeText } from '../dissectors/text/decode.js';

const { columns: COLUMNS, rows: ROWS } = DISPLAY_SIZE;

/** The rows of a screen, safe to show. A point or a comma that shares a cell makes its row longer. */
export type Screen = readonly string[];

const blankRow = () => new Array<string>(COLUMNS).fill(' ');

export const reachesDisplay = (item: Item): item is SentItem =>
  (item.kind === 'text' || item.kind === 'command') && item.settings.displaySelected;

/** With both devices selected, a printer's command is one of the display's too if it has the same bytes. */
export function displayStepOf(item: CommandItem): DisplayStep | undefined {
  const { profile, settings, length } = item;
  const parsed = settings.selected
    ? Framer.of(profile).read(bytesOf(item), 0, length, { ...settings, commandSet: DISPLAY_SETS.alone })
    : item.parsed;
  const { action } = parsed.frame;
  if (parsed.refusal || parsed.length !== length) return undefined;
  if (action?.type === 'reset') return { step: 'reset' };
  return action?.type === 'display' ? action : undefined;
}

export class DisplayScreen {
  /** Some drivers select both devices with no display there, so it takes traffic that is for the display alone. */
  isInUse = false;
  private cells = Array.from({ length: ROWS }, blankRow);
  /** These count from 0. Before a scroll, the column is one past the last. */
  private column = 0;
  private row = 0;

  get screen(): Screen {
    return this.cells.map((row) => row.join(''));
  }

  take(item: SentItem): void {
    const { selected, display } = item.settings;
    const mode = display?.mode ?? 'overwrite';
    const charactersOf = (bytes: Uint8Array) => Array.from(decodeText(bytes, textSettingsOf(item)), safeText);
    this.isInUse ||= !selected || (item.kind === 'command' && item.parsed.command.family === 'display');
    if (item.kind === 'text') {
      for (const character of charactersOf(bytesOf(item))) this.write(character, mode);
      return;
    }
    const action = displayStepOf(item);
    switch (action?.step) {
      case undefined:
        return;
      case 'reset':
      case 'clear':
        this.cells = this.cells.map(blankRow);
        this.column = this.row = 0;
        return;
      case 'clearRow':
        this.cells[this.row] = blankRow();
        this.column = 0;
        return;
      case 'move':
        if (action.columns) this.moveAcross(action.columns, mode);
        if (action.rows) this.moveDown(action.rows, mode);
        return;
      case 'place':
        this.column = action.column - 1;
        this.row = (action.row ?? this.row + 1) - 1;
        return;
      case 'write':
        this.write(charactersOf(Uint8Array.of(action.code)).join('') + action.mark, mode);
        return;
      case 'writeRow':
        this.cells[action.row - 1] = [...charactersOf(action.data), ...blankRow()].slice(0, COLUMNS);
    }
  }

  private write(character: string, mode: DisplayMode): void {
    if (this.column === COLUMNS) this.moveAcross(1, mode);
    this.cells[this.row]?.splice(this.column, 1, character);
    // A scroll waits for the next character, so that a full screen can be shown.
    if (mode === 'overwrite') this.moveAcross(1, mode);
    else this.column++;
  }

  private moveAcross(by: 1 | -1, mode: DisplayMode): void {
    const column = this.column + by;
    if (column >= 0 && column < COLUMNS) this.column = column;
    else if (mode === 'scroll-sideways') {
      this.cells[this.row] = shifted(this.cells[this.row] ?? [], by, ' ');
      this.column = by > 0 ? COLUMNS - 1 : 0;
    } else {
      this.column = by > 0 ? 0 : COLUMNS - 1;
      this.moveDown(by, mode);
    }
  }

  private moveDown(by: 1 | -1, mode: DisplayMode): void {
    const row = this.row + by;
    if (mode === 'overwrite' || (row >= 0 && row < ROWS)) this.row = (row + ROWS) % ROWS;
    else if (mode === 'scroll-up') this.cells = shifted(this.cells, by, blankRow());
  }
}

/** Makes room at the end that `by` points to. */
const shifted = <T>(all: readonly T[], by: 1 | -1, blank: T): T[] =>
  by > 0 ? [...all.slice(1), blank] : [blank, ...all.slice(0, -1)];

export const isSameScreen = (one: Screen, other: Screen | undefined): boolean =>
  one.every((row, index) => row === other?.[index]);
