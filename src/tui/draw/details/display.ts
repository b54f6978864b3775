// What a customer display shows once it has taken the selected item.
import { DisplayScreen, displayStepOf, reachesDisplay } from '../../../printer/display-screen.js';
import type { SentItem } from '../../../decoder/items.js';
import type { ItemIndex } from '../../store/item-index.js';
import type { StyledLine } from '../line.js';
import { STYLES } from '../styles.js';
import { LABEL_WIDTH } from './labelled.js';

/** How far back the last clearing of the screen is looked for: in all entries, and in the display's. */
const MAX_SEARCHED = 20_000;
const MAX_REPLAYED = 200;

export function displayLines({ entries }: ItemIndex, index: number): StyledLine[] {
  const items: SentItem[] = [];
  const first = Math.max(entries.first, index - MAX_SEARCHED);
  for (let at = index; at >= first && items.length < MAX_REPLAYED; at--) {
    const mayReach = entries.settingsAt(at).displaySelected && entries.flowAt(at) === entries.flowAt(index);
    const entry = mayReach ? entries.at(at) : undefined;
    if (entry && entry.kind !== 'event' && reachesDisplay(entry)) items.push(entry);
    else if (at === index) return [];
    if (entry?.kind === 'command' && displayStepOf(entry)?.step === 'clear') break;
  }
  const display = new DisplayScreen();
  for (const item of items.reverse()) display.take(item);
  const rows = display.isInUse ? display.screen : [];
  return rows.map((row, at) => [
    [(at ? '' : 'Display').padEnd(LABEL_WIDTH), STYLES.dim],
    ['│', STYLES.dim],
    [row, STYLES.text],
    ['│', STYLES.dim],
  ]);
}
