// Barcodes that wait to be printed side by side.
import type { Action } from '../dissectors/spec/actions.js';
import type { Settings } from '../dissectors/spec/settings.js';
import { ROW_GAP } from '../dissectors/symbols/linear.js';
import { barcodeBlock, type BlockContext, refuse } from './blocks.js';
import { MAX_ELEMENTS } from './buffer.js';
import type { Block, PrintElement } from './elements.js';
import { moved } from './geometry.js';

export class BarcodeRow {
  readonly elements: PrintElement[] = [];
  /** As the first barcode found them. They hold for the others too. */
  settings: Settings | undefined;
  private width = 0;
  private height = 0;

  add(action: Action<'barcode'>, context: BlockContext): void {
    const settings = (this.settings ??= { ...context.settings, upsideDown: false });
    const { width, height, elements } = barcodeBlock(action, { ...context, settings, room: Infinity });
    const x = this.width && width ? this.width + ROW_GAP * settings.barcodeModule : this.width;
    // A row of so many is far too wide, and none of it is printed.
    if (this.elements.length < MAX_ELEMENTS) this.elements.push(...elements.map((each) => moved(each, x, 0)));
    this.width = x + width;
    this.height = Math.max(this.height, height);
  }

  block(context: BlockContext): Block {
    const { width, height, elements } = this;
    const { room } = context;
    return width <= room
      ? { width, height, elements }
      : refuse({ type: 'row-too-wide', width, room }, height, context);
  }
}
