// Prints a picture in whichever form the target has.
import { isDeepStrictEqual } from 'node:util';
import { trialParse } from '../../decoder/framing/trial-parse.js';
import type { Action, Bitmap } from '../../dissectors/spec/actions.js';
import type { Block, PrintElement } from '../../printer/elements.js';
import { moved } from '../../printer/geometry.js';
import { inColumns, pictureOf, rowsOf, shrunk } from './dots.js';
import { distanceBetween, effectOf, MISS } from './effects.js';
import { narrowing, type Printers, type Rewrite, rewrite, type Step } from './step.js';
import { type CommandWriter, joined, NOTHING } from './write.js';

const UNSCALED = { scaleX: 1, scaleY: 1 };
const BAND = 24;
/** Any picture has room in this, and so is not cut off while it is laid out. */
const UNLIMITED = 1 << 20;

const image = (write: CommandWriter, bitmap: Bitmap, inline: boolean) =>
  write.action({ type: 'image', inline, bitmap, indent: 0, ...UNSCALED }, bitmap);

interface Form {
  /** The heights of strip to try. */
  readonly heights: readonly number[];
  strip(write: CommandWriter, bitmap: Bitmap): Uint8Array | undefined;
}

const TALL = [Infinity, 1024, 512, 256, 128];

/** The form that most printers handle best comes first. */
const FORMS: readonly Form[] = [
  { heights: TALL, strip: (write, bitmap) => image(write, bitmap, false) },
  {
    heights: TALL,
    strip: (write, bitmap) =>
      joined([
        write.action(
          { type: 'storeImages', store: 'buffer', ...UNSCALED, images: [{ key: 'colour 1', bitmap }] },
          bitmap,
        ),
        write.action({ type: 'printImage', store: 'buffer', key: '' }),
      ]),
  },
  {
    heights: [BAND],
    strip: (write, bitmap) =>
      joined([
        image(write, inColumns(bitmap, BAND), true),
        write.action({ type: 'feed', lines: 0, dots: BAND }),
      ]),
  },
];

/** Commands that print the picture from the start of a line, in as few strips as the printer allows. */
function writePicture(write: CommandWriter, bitmap: Bitmap): Uint8Array | undefined {
  for (const form of FORMS) {
    for (const height of form.heights) {
      const strips = [form.strip(write, rowsOf(bitmap, 0, height))];
      if (!strips[0]) continue;
      for (let top = height; top < bitmap.height; top += height)
        strips.push(form.strip(write, rowsOf(bitmap, top, height)));
      return joined(strips);
    }
  }
  return undefined;
}

/** A block stands on a line of its own, and most commands for one are ignored once a line has begun. */
export const toLineStart = ({ target, write }: Printers): Uint8Array | undefined =>
  target.midLine && !target.settings.pageMode ? write.action({ type: 'feed', lines: 1, dots: 0 }) : NOTHING;

/** Prints the block as a picture, made smaller if the target has no room for it. */
export function asPicture(printers: Printers, block: Block): Rewrite | undefined {
  const { source, target, write } = printers;
  const whole = pictureOf(block, source.profile.model, target.settings.align);
  const room = Math.floor(target.room / 8) * 8;
  if (!whole || room === 0) return undefined;
  const isTooWide = block.width > target.room;
  const picture = isTooWide ? shrunk(whole, room) : whole;
  return rewrite(
    joined([toLineStart(printers), writePicture(write, picture)]),
    isTooWide ? `as a picture made ${room} dots wide` : 'as a picture in a form that this printer has',
  );
}

const dotsOf = (element: PrintElement) => {
  if (element.kind !== 'image') return element.kind;
  const { bitmap, scaleX, scaleY, x } = element;
  return { ...bitmap, data: Buffer.from(bitmap.data), scaleX, scaleY, x };
};

/** Commands that each print one row are gathered, so that they can shrink and need not be a picture each. */
function withRowsAhead({ source, meant, ahead }: Step, first: Block): { block: Block; length: number } {
  let { width, height } = first;
  const elements = [...first.elements];
  let length = 0;
  const isRow = elements.every((element) => element.kind === 'image' && element.bitmap.height === 1);
  for (const { parsed } of isRow ? trialParse(ahead, source.profile, source.settings) : []) {
    const action = parsed?.command === meant.command && !parsed.refusal ? parsed.frame.action : undefined;
    const row = parsed && action && source.blockOf(parsed, action, UNLIMITED);
    if (!row) break;
    elements.push(...row.elements.map((element) => moved(element, 0, height)));
    [width, height, length] = [Math.max(width, row.width), height + row.height, length + parsed.length];
  }
  return { block: { width, height, elements }, length };
}

/** For a command that prints a picture at once, or one that is stored. */
export function portPicture(
  step: Step,
  action: Action<'image' | 'printImage' | 'segments'>,
): Rewrite | undefined {
  const { source, target, write, meant, taken, bytes } = step;
  const first = source.blockOf(meant, action, UNLIMITED);
  if (!first) return undefined;
  const own = taken?.frame.action && target.blockOf(taken, taken.frame.action, UNLIMITED);
  const isSame = isDeepStrictEqual(first.elements.map(dotsOf), own?.elements.map(dotsOf));
  // A picture that is too wide for its own printer too is a fault of the job, and for the rules to judge.
  if (isSame && (first.width <= target.room || source.room <= target.room)) return { bytes };
  if (action.type !== 'printImage') {
    const { block, length } = withRowsAhead(step, first);
    const picture = asPicture(step, block);
    return picture && { ...picture, alsoReplaces: length };
  }
  const picture = asPicture(step, first);
  const cut = action.thenCut ? write.action({ type: 'cut', partial: true, dots: 0 }) : NOTHING;
  return rewrite(joined([picture?.bytes, cut]), picture?.how);
}

/** For the commands that fill a graphic page and print it. The page goes as one picture, in the place of the last. */
export function portGraphicPage(step: Step): Rewrite | undefined {
  const { source, meant, taken, bytes } = step;
  if (taken?.command === meant.command) return { bytes };
  return meant.actionType === 'printGraphicPage' ? asPicture(step, source.graphicPage) : { bytes: NOTHING };
}

/** The same for a command that goes on to feed and cut. */
export function portPageEnd(step: Step, { by, needsRows }: Action<'endPage'>): Rewrite | undefined {
  const { source, write, meant, taken, bytes } = step;
  if (taken?.command.name === meant.command.name) return { bytes };
  const page = source.graphicPage;
  const isEmpty = page.elements.length === 0;
  if (isEmpty && needsRows) return { bytes: NOTHING };
  const { feedsToCutter, cut } = source.settings[by];
  const picture = isEmpty ? { bytes: NOTHING } : asPicture(step, page);
  const ending = { type: 'cut', partial: cut === 'partial', dots: feedsToCutter ? 0 : undefined };
  return rewrite(joined([picture?.bytes, cut === 'none' ? NOTHING : write.action(ending)]), picture?.how);
}

/** For a band, which joins the line. One that has to shrink is a strip of a larger picture, and takes its feed along. */
export function portBand(step: Step, action: Action<'image'>): Rewrite | undefined {
  const { source, target, write, meant, taken, bytes, ahead } = step;
  const block = source.blockOf(meant, action, UNLIMITED);
  if (!block) return undefined;
  const wanted = effectOf(action, source.settings, source.profile.model);
  const isSame =
    distanceBetween(wanted, effectOf(taken?.frame.action, target.settings, target.profile.model)) < MISS;
  const [next] = trialParse(ahead, source.profile, source.settings);
  const isStrip = !source.midLine && !source.settings.pageMode && next?.parsed?.actionType === 'feed';
  if (isStrip && block.width > target.room && (narrowing(step) < 1 || !isSame)) {
    const strip = asPicture(step, block);
    return strip && { ...strip, alsoReplaces: next.length };
  }
  if (isSame) return { bytes };
  const picture = pictureOf(block, source.profile.model, 'left');
  return rewrite(
    write.action(wanted, action.bitmap) ?? (picture && image(write, inColumns(picture, BAND), true)),
  );
}
