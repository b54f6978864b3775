// The screens that a customer display was left showing, for `render` and the report.
import type { Time } from '../common/traffic.js';
import type { Item, SentItem } from '../decoder/items.js';
import { settingsAfter } from '../decoder/settings.js';
import {
  DisplayScreen,
  displayStepOf,
  isSameScreen,
  reachesDisplay,
  type Screen,
} from '../printer/display-screen.js';

export interface ShownScreen {
  readonly screen: Screen;
  /** Those of the last item that went to the display. */
  readonly job: number;
  readonly time: Time;
}

/** Whether the screen is done with: it is cleared, written again from the top, or deselected. */
function leavesScreen(item: SentItem): boolean {
  if (item.kind === 'text') return false;
  const action = displayStepOf(item);
  if (!action) return !settingsAfter(item.parsed, item.settings, item.profile).displaySelected;
  if (action.step === 'place') return action.row === 1 && action.column === 1;
  return action.step === 'writeRow' ? action.row === 1 : action.step === 'clear' || action.step === 'reset';
}

/** Takes one stream's items. A blank screen is left out, and so is one that is the same as the last. */
export class DisplayLog {
  private readonly display = new DisplayScreen();
  private latest: Omit<ShownScreen, 'screen'> | undefined;
  private shown: Screen | undefined;

  constructor(private readonly onScreen: (shown: ShownScreen) => void) {}

  add(item: Item): void {
    if (!reachesDisplay(item)) return;
    if (leavesScreen(item)) this.end();
    this.display.take(item);
    this.latest = { job: item.job, time: item.time };
  }

  end(): void {
    const { screen, isInUse } = this.display;
    if (!isInUse || !this.latest || isSameScreen(screen, this.shown) || !screen.join('').trim()) return;
    this.shown = screen;
    this.onScreen({ ...this.latest, screen });
  }
}
