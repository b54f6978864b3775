// Reassembles one picture from the commands that the sender split it into.
import { listed } from '../../common/format.js';
import type { CommandItem } from '../../decoder/items.js';
import type { Bitmap, ImageStore, Scale } from '../../dissectors/spec/actions.js';

/** A run of stripes beyond these limits is split into several pictures. */
const MAX_BYTES = 1 << 20;
const MAX_COMMANDS = 4096;

interface Stripe extends Scale {
  readonly bitmap: Bitmap;
  /** What must follow for the stripe to print: a feed, or the command that prints this image store. */
  readonly printedBy: 'feed' | ImageStore | undefined;
}

function stripeOf({ parsed }: CommandItem): Stripe | undefined {
  const { action } = parsed.frame;
  if (action?.type === 'image') return { ...action, printedBy: action.inline ? 'feed' : undefined };
  if (action?.type !== 'storeImages') return undefined;
  const { images, store, scaleX = 1, scaleY = 1 } = action;
  const [only, second] = images;
  return only && !second ? { bitmap: only.bitmap, scaleX, scaleY, printedBy: store } : undefined;
}

export class Picture {
  readonly items: [CommandItem, ...CommandItem[]];
  readonly stripes: Bitmap[];
  readonly width: number;
  height: number;
  scale: Scale;
  bytes: number;
  private printedBy: Stripe['printedBy'];

  private constructor(item: CommandItem, stripe: Stripe) {
    this.items = [item];
    this.stripes = [stripe.bitmap];
    ({ width: this.width, height: this.height } = stripe.bitmap);
    this.scale = stripe;
    this.printedBy = stripe.printedBy;
    this.bytes = item.length;
  }

  static startingWith(item: CommandItem): Picture | undefined {
    const stripe = stripeOf(item);
    return stripe && new Picture(item, stripe);
  }

  /** Whether the picture was stored in the printer and no command has printed it yet. */
  get isOnlyStored(): boolean {
    return this.printedBy !== undefined && this.printedBy !== 'feed';
  }

  /** How the picture was sent, such as "GS v 0" or "ESC * and LF in 4 stripes". */
  get method(): string {
    const mnemonics = new Set(this.items.map(({ parsed }) => parsed.command.mnemonic));
    return listed([...mnemonics]) + (this.stripes.length > 1 ? ` in ${this.stripes.length} stripes` : '');
  }

  /** Adds the command if it continues this picture, and returns whether it did. */
  tryAppend(item: CommandItem): boolean {
    if (item.ignored !== this.items[0].ignored || this.items.length >= MAX_COMMANDS) return false;
    if (!(this.printedBy ? this.tryAppendPrint(item) : this.tryAppendStripe(item))) return false;
    this.items.push(item);
    this.bytes += item.length;
    return true;
  }

  private tryAppendPrint({ parsed }: CommandItem): boolean {
    const { action } = parsed.frame;
    if (this.printedBy === 'feed') {
      if (action?.type === 'return' && action.feeds === 'never') return true;
      if (action?.type !== 'feed' || (action.lines ?? 1) > 1) return false;
    } else if (action?.type === 'printImage' && action.store === this.printedBy) {
      const { scaleX = this.scale.scaleX, scaleY = this.scale.scaleY } = action;
      if (this.stripes.length === 1) this.scale = { scaleX, scaleY };
    } else return false;
    this.printedBy = undefined;
    return true;
  }

  private tryAppendStripe(item: CommandItem): boolean {
    const stripe = stripeOf(item);
    if (stripe?.bitmap.width !== this.width || this.bytes + item.length > MAX_BYTES) return false;
    if (stripe.scaleX !== this.scale.scaleX || stripe.scaleY !== this.scale.scaleY) return false;
    if (item.parsed.command !== this.items[0].parsed.command) return false;
    this.stripes.push(stripe.bitmap);
    this.height += stripe.bitmap.height;
    this.printedBy = stripe.printedBy;
    return true;
  }
}
