// Gives items to a printer, and gathers what it prints into a sheet for each job.
import { grouped, plural } from '../common/format.js';
import type { Item, SentItem } from '../decoder/items.js';
import { MAX_ELEMENTS } from '../printer/buffer.js';
import type { PrintElement } from '../printer/elements.js';
import type { Cut, Discard, ModelLimit, PrinterListener } from '../printer/events.js';
import { EMPTY_MEMORY, type Memory } from '../printer/memory.js';
import { Printer } from '../printer/printer.js';
import { markOf, noteMark, refusalLabel, unprintedMark } from './marks.js';
import type { NoteMark, Sheet } from './sheet.js';
import { SheetBuilder } from './sheet-builder.js';

const WHY_DISCARDED: Record<Discard['why'], string> = {
  reset: 'wiped by a reset',
  clear: 'cleared',
  'page-mode-left': 'page mode was left',
};

/** The limits past which the rest of the job would be misleading. */
const STOPS_AFTER: Partial<Record<ModelLimit, string>> = {
  line: 'a line that never ends',
  'macro-runs': 'too many runs of a macro',
  'page-passes': 'too many passes over a page',
};

/** Lays out the to-printer items of one stream. It may begin at the first item of any job. */
export class Layout {
  private printer: Printer | undefined;
  private builder: SheetBuilder | undefined;

  /** `memory` is what the printer had stored before the first item here. */
  constructor(
    private readonly onSheet: (sheet: Sheet) => void,
    private readonly memory: Memory = EMPTY_MEMORY,
  ) {}

  add(item: Item): void {
    if (item.direction !== 'to-printer') return;
    if (item.kind === 'command' || item.kind === 'text') {
      if (item.job !== this.builder?.job) this.beginSheet(item);
      this.printer ??= new Printer(item.profile, this.listener(), this.memory);
    } else if (item.kind === 'gap') {
      this.note(item.offset, 'gap', `${plural(item.length, 'byte')} missing from the capture`);
    } else if (item.kind === 'unknown' && item.why === 'unframed') {
      this.note(item.offset, 'gap', `${plural(item.length, 'byte')} not decoded`);
    }
    this.printer?.take(item);
    if (item.kind === 'text' && !item.ignored && this.builder) this.builder.isUsed = true;
  }

  /** The job under way as far as it has come, even if it has printed nothing. */
  current(): Sheet | undefined {
    const { builder } = this;
    const unprinted = builder?.isFull ? undefined : this.printer?.unprinted();
    return builder?.sheet(unprinted ? [unprintedMark(unprinted, 'still in the buffer', builder.y)] : []);
  }

  /** Yields the last job, unless it printed nothing. */
  end(): void {
    this.markUsedBy(this.printer?.unprinted()?.elements ?? []);
    if (this.builder?.isUsed) this.yieldSheet();
    this.builder = undefined;
  }

  private yieldSheet(): void {
    const sheet = this.current();
    if (sheet) this.onSheet(sheet);
  }

  private beginSheet({ stream, job, profile }: SentItem): void {
    this.yieldSheet();
    this.builder = new SheetBuilder(stream, job, profile.model);
  }

  /** What the job before left in the buffer does not count. */
  private markUsedBy(elements: readonly PrintElement[]): void {
    const { builder } = this;
    if (builder) builder.isUsed ||= elements.some(({ source }) => source.job === builder.job);
  }

  private note(offset: number, kind: NoteMark['kind'], label: string): void {
    this.builder?.add(noteMark(offset, kind, label, this.builder.y));
  }

  private cut({ source, partial, y }: Cut): void {
    if (y === null) this.note(source.offset, 'blank', 'no cut: this printer has no cutter');
    else {
      const mark = noteMark(source.offset, 'cut', partial ? 'partial cut' : 'full cut', Math.max(0, y));
      this.builder?.add({ ...mark, width: source.profile.model.width });
    }
  }

  private listener(): PrinterListener {
    return {
      printed: ({ elements }) => {
        if (this.builder) this.builder.isUsed ||= elements.length > 0;
        for (const element of elements) if (!this.builder?.isFull) this.builder?.add(markOf(element));
      },
      fed: (_, y) => this.builder?.feedTo(y),
      cut: (cut) => this.cut(cut),
      refused: (refusal) => {
        // Every other refusal has a blank element, which is printed in its place.
        if (refusal.reason.type === 'truncated' || refusal.reason.type === 'ignored-in-macro')
          this.note(refusal.source.offset, 'blank', refusalLabel(refusal));
      },
      discarded: (discard) => {
        this.markUsedBy(discard.elements);
        this.builder?.add(unprintedMark(discard, WHY_DISCARDED[discard.why], this.builder.y));
      },
      signalled: ({ offset }, action) =>
        this.note(
          offset,
          action.type,
          action.type === 'beep' ? 'beep' : `drawer pulse, pin ${action.pin}, ${action.onMs} ms`,
        ),
      limitReached: (_, limit) => {
        const after = STOPS_AFTER[limit];
        if (after) this.builder?.stop(after);
        else if (limit === 'page')
          this.builder?.notice(`A page is shown only as far as its first ${grouped(MAX_ELEMENTS)} marks.`);
      },
    };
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
