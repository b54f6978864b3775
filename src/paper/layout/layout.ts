// Items to sheets, one stream at a time.
import { plural } from '../../common/format.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import { FIRST_PRINTABLE } from '../../decoder/framing/trial-parse.js';
import { bytesOf, type CommandItem, type Item, type TextItem } from '../../decoder/items.js';
import { PrinterState } from '../../decoder/printer-state.js';
import { leftoverOf, leftoverStart } from '../../decoder/leftover.js';
import type { Action, ActionType } from '../../dissectors/spec/actions.js';
import { filledPart } from '../bitmap.js';
import { afterAction, EMPTY_MEMORY, type Memory, remember } from '../memory.js';
import type { Sheet } from '../sheet.js';
import type { Moment } from './marks.js';
import { Press } from './press.js';
import { Roll } from './roll.js';
import { blankBlock } from './symbols.js';

/** How many bytes of macros and of refused commands may be read again at a stretch: a full macro, 255 times. */
const MOST_REREAD = 1 << 19;
/** Each byte of the stream earns this much of that back, so the work stays in proportion to the input. */
const REREAD_PER_BYTE = 128;
/** These would change how the items after them were decoded, so they are not obeyed where no item shows them. */
const NEVER_REREAD: readonly (ActionType | undefined)[] = ['defineMacro', 'runMacro', 'emulate'];

/** CODE39 ends at its stop character, and what follows is normal data. */
function afterStopCharacter({ symbology, data }: Action<'barcode'>): Uint8Array {
  const stop = symbology === 'CODE39' ? data.indexOf(0x2a, 1) : -1;
  return data.subarray(stop < 0 ? data.length : stop + 1);
}

/** Lays out the to-printer items of one stream. It may begin at the first item of any job. */
export class Layout {
  private press: Press | undefined;
  /** The printer's state, for as long as a macro or garbage has left it different from what the items carry. */
  private diverged: PrinterState | undefined;
  private reread = 0;

  /** `memory` is what `remember` gave for the items before the first one here. */
  constructor(
    private readonly onSheet: (sheet: Sheet) => void,
    private memory: Memory = EMPTY_MEMORY,
  ) {}

  add(item: Item): void {
    if (item.direction !== 'to-printer') return;
    this.reread = Math.max(0, this.reread - item.length * REREAD_PER_BYTE);
    if (item.kind === 'command' || item.kind === 'text') {
      const press = this.pressFor(item);
      if (!press.roll.isFull) this.print(item, press);
    } else if (item.kind === 'gap') {
      this.press?.note(item.offset, 'gap', `${plural(item.length, 'byte')} missing from the capture`);
    } else if (item.kind === 'unknown' && item.why === 'unframed') {
      this.press?.note(item.offset, 'gap', `${plural(item.length, 'byte')} not decoded`);
    }
    this.memory = remember(this.memory, item);
  }

  /** The job under way as far as it has come, even if it has printed nothing. */
  current(): Sheet | undefined {
    return this.press?.roll.sheet(this.press.unprinted('still in the buffer'));
  }

  /** Yields the last job, unless it printed nothing. */
  end(): void {
    if (this.press?.roll.isUsed) this.yieldSheet();
    this.press = undefined;
  }

  private yieldSheet(): void {
    const sheet = this.current();
    if (sheet) this.onSheet(sheet);
  }

  private pressFor({ stream, job, profile }: CommandItem | TextItem): Press {
    if (this.press?.roll.job === job) return this.press;
    this.yieldSheet();
    const roll = new Roll(stream, job, profile.model);
    if (!this.press || this.press.roll.isFull) this.press = new Press(roll);
    else this.press.load(roll);
    this.diverged = undefined;
    return this.press;
  }

  private print(item: CommandItem | TextItem, press: Press): void {
    const { offset, profile, ignored } = item;
    if (this.diverged?.settings === item.settings) this.diverged = undefined;
    const moment = {
      offset,
      profile,
      settings: this.diverged?.settings ?? item.settings,
      memory: this.memory,
    };
    if (item.kind === 'text') {
      if (ignored) return;
      press.text(bytesOf(item), moment, false);
      this.diverged?.printText(null);
    } else if (ignored) this.refuse(item, press, moment);
    else {
      const { action } = item.parsed.frame;
      this.carryOut(item.parsed, press, moment);
      if (action?.type === 'barcode') this.readAgain(afterStopCharacter(action), press, moment, true);
      if (action?.type !== 'runMacro' || this.memory.isDefiningMacro) return;
      for (let run = 0; run < action.times; run++) this.readAgain(this.memory.macro, press, moment, false);
    }
  }

  private carryOut(parsed: ParsedCommand, press: Press, moment: Moment): void {
    const { command, frame } = parsed;
    if (frame.action) press.act(frame.action, moment);
    else if (command.family === 'page' && parsed.changesSettings) press.home();
    this.diverged?.carryOut(parsed, null);
  }

  private refuse(item: CommandItem, press: Press, moment: Moment): void {
    const { ignored, parsed } = item;
    const { action } = parsed.frame;
    // Where the profile covers several makes and one of them obeys, show what the sender meant.
    const someObey = () => parsed.matches.some(({ command }) => !command.lineStart);
    if (action && ignored === 'mid-line' && someObey()) press.act(action, moment);
    else if (ignored === 'truncated' && action?.type === 'image' && action.bitmap.layout === 'rows') {
      // Rows are printed as they arrive.
      const { height } = filledPart(action.bitmap);
      if (height > 0) press.act({ ...action, bitmap: { ...action.bitmap, height } }, moment);
      press.note(
        item.offset,
        'blank',
        `the image stops after ${height} of ${plural(action.bitmap.height, 'row')}`,
      );
    } else if (ignored === 'truncated')
      press.note(item.offset, 'blank', `${parsed.command.mnemonic} is cut short`);
    else {
      if (action?.type === 'barcode' && ignored === 'range' && parsed.violations[0]?.type === 'data') {
        press.print(
          blankBlock(item.offset, action.symbology, 'bad data', moment.settings.barcodeHeight),
          moment.settings,
        );
      }
      this.readAgain(leftoverOf(item), press, moment, true);
    }
  }

  /** Takes bytes as the printer takes normal data. */
  private readAgain(bytes: Uint8Array, press: Press, from: Moment, isGarbage: boolean): void {
    if (bytes.length === 0) return;
    const state = (this.diverged ??= Object.assign(new PrinterState(from.profile), {
      settings: from.settings,
    }));
    for (let at = 0, end = 0; at < bytes.length && !press.roll.isFull; at = end) {
      const moment = { ...from, settings: state.settings, memory: this.memory };
      while ((bytes[end] ?? 0) >= FIRST_PRINTABLE) end++;
      if (end > at) {
        press.text(bytes.subarray(at, end), moment, isGarbage);
        state.printText(null);
      } else {
        const parsed = state.framer.read(bytes, at, bytes.length, state.settings);
        const ignored = parsed.support === 'undefined' ? 'undefined' : state.whyIgnored(parsed);
        end += ignored === 'unsupported' || ignored === 'range' ? leftoverStart(parsed) : parsed.length;
        const isMode = parsed.actionType === 'page' || parsed.command.whileDeselected === true;
        if (!ignored && !NEVER_REREAD.includes(parsed.actionType) && !(isGarbage && isMode)) {
          this.carryOut(parsed, press, moment);
          this.memory = afterAction(this.memory, parsed.frame.action, moment.settings);
        }
      }
      this.reread += end - at;
      if (this.reread > MOST_REREAD) press.roll.stop('too many runs of a macro');
    }
  }
}

/** The sheets for items that are already at hand. */
export function layOut(items: Iterable<Item>, memory?: Memory): Sheet[] {
  const sheets: Sheet[] = [];
  const layout = new Layout((sheet) => sheets.push(sheet), memory);
  for (const item of items) layout.add(item);
  layout.end();
  return sheets;
}
