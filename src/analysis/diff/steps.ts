// Turns a stream's items into steps: the units of comparison, which do not depend on timing or chunking.
import { createHash } from 'node:crypto';
import { bytesOf, type CommandItem, type Item, type TextItem, textSettingsOf } from '../../decoder/items.js';
import { decodeText } from '../../dissectors/text/decode.js';
import { Picture } from './picture.js';

interface DiffStepBase {
  /** Two steps are equal if their keys are. */
  readonly key: string | number;
  /** The first of the items that make up the step. */
  readonly item: Item;
}

export type DiffStep = DiffStepBase &
  (
    | { readonly kind: 'item' }
    | { readonly kind: 'text'; readonly text: string; readonly bytes: Buffer }
    | { readonly kind: 'padding'; readonly count: number }
    | { readonly kind: 'picture'; readonly picture: Picture }
  );

export interface StepOptions {
  readonly ignoreText?: boolean;
  /** Compare status requests in place, like any other command. */
  readonly polls?: boolean;
}

const MAX_TEXT_BYTES = 4096;
const MAX_UNHASHED_BYTES = 64;

const bufferOf = ({ buffer, start, length }: Item): Buffer =>
  Buffer.from(buffer.buffer, buffer.byteOffset + start, Math.min(length, buffer.length - start));

/**
 * Whether this is a status request with no other effect. When and how often these are sent depends on timing.
 */
export const isPoll = ({ parsed, ignored }: CommandItem): boolean =>
  parsed.isRequest &&
  !ignored &&
  parsed.command.family === 'status' &&
  !parsed.changesSettings &&
  !parsed.actionType;

function digestOf(items: readonly Item[]): string {
  const hash = createHash('sha256');
  for (const item of items) hash.update(bytesOf(item)).update(String(item.length));
  return hash.digest('base64');
}

function keyOf(item: Item): string | number {
  const { buffer, start, length, kind } = item;
  const ignored = kind === 'command' ? item.ignored : undefined;
  if (kind === 'command' && !ignored && length <= 3) {
    let key = length;
    for (let at = start; at < start + length; at++) key = (key << 8) | (buffer[at] ?? 0);
    return key;
  }
  const content = length > MAX_UNHASHED_BYTES ? digestOf([item]) : bufferOf(item).toString('latin1');
  return `${ignored ?? kind} ${length} ${content}`;
}

export class StepBuilder {
  /** The unfinished step that the next item may extend. At most one of these three is set. */
  private text: { item: TextItem; bytes: Buffer } | undefined;
  private padding: { item: Item; count: number } | undefined;
  private picture: Picture | undefined;
  private lastStepEndedText = false;

  constructor(
    private readonly emit: (step: DiffStep) => void,
    private readonly options: StepOptions,
  ) {}

  add(item: Item): void {
    if (item.kind === 'text') this.addText(item);
    else if (item.kind === 'command') this.addCommand(item);
    else if (item.kind === 'unknown' && item.why === 'padding') {
      if (!this.padding) this.flush();
      (this.padding ??= { item, count: 0 }).count += item.length;
    } else {
      this.flush();
      this.push({ kind: 'item', key: keyOf(item), item });
    }
  }

  flush(): void {
    const { text, padding, picture } = this;
    this.text = this.padding = this.picture = undefined;
    if (text) this.pushText(text.item, text.bytes);
    else if (padding) this.push({ kind: 'padding', key: `padding ${padding.count}`, ...padding });
    else if (picture)
      this.push({ kind: 'picture', key: digestOf(picture.items), item: picture.items[0], picture });
  }

  private addCommand(item: CommandItem): void {
    if (!this.options.polls && isPoll(item)) return;
    if (this.picture?.tryAppend(item)) return;
    this.flush();
    this.picture = Picture.startingWith(item);
    if (this.picture) return;
    // When text is ignored, consecutive text lines count as one, so that their number makes no difference.
    const endsText =
      this.options.ignoreText === true && item.midLine && item.parsed.command.mnemonic === 'LF';
    if (endsText && this.lastStepEndedText) return;
    this.push({ kind: 'item', key: keyOf(item), item });
    this.lastStepEndedText = endsText;
  }

  /** A poll or a pause may have split the text, so it is joined and then split again at fixed lengths. */
  private addText(item: TextItem): void {
    const open = this.text;
    if (!open) this.flush();
    if (this.options.ignoreText) return;
    const bytes = open ? Buffer.concat([open.bytes, bufferOf(item)]) : bufferOf(item);
    const first = open?.item ?? item;
    const isTooLong = bytes.length > MAX_TEXT_BYTES;
    if (isTooLong) this.pushText(first, bytes.subarray(0, MAX_TEXT_BYTES));
    this.text = isTooLong ? { item, bytes: bytes.subarray(MAX_TEXT_BYTES) } : { item: first, bytes };
  }

  private pushText(item: TextItem, bytes: Buffer): void {
    const settings = textSettingsOf(item);
    const isPlain = item.ascii && item.length === bytes.length && settings.national === 'USA';
    const text = isPlain ? bytes.toString('latin1') : decodeText(bytes, settings);
    // Unmapped characters all decode to U+FFFD, so their bytes are added to tell them apart.
    const content = !isPlain && text.includes('\ufffd') ? `${text} ${bytes.toString('hex')}` : text;
    this.push({ kind: 'text', key: `${item.ignored ? '!' : '"'}${content}`, item, text, bytes });
  }

  private push(step: DiffStep): void {
    this.lastStepEndedText = false;
    this.emit(step);
  }
}
