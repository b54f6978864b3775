import type { Check, CheckContext, Hooks } from '../check.js';
import { type CommandItem, type Place, placeIn } from '../../decoder/items.js';
import type { Action } from '../../dissectors/spec/actions.js';
import { hasRole } from '../../dissectors/spec/fields.js';
import { isBlack } from './ink.js';
import { nextStrip, type Strip, stripOf } from './strips.js';

/** Rules and bars are low, or long for their height. */
const isBox = (width: number, height: number) =>
  Math.min(width, height) >= 32 && (height >= 64 || width <= height * 12);

/** A solid layer of red is a backdrop. */
const isSecondColour = ({ parsed }: CommandItem) =>
  parsed.frame.spans.some(({ field, value }) => hasRole(field, 'colour') && value > 0x31);

function watch(context: CheckContext): Hooks {
  /** The picture so far, while all of it is black. */
  let black: { place: Place; height: number } | undefined;
  /** The offset of the picture's next strip. */
  let continuesAt: number | undefined;

  function report(place: Place, across: number, down: number) {
    if (!isBox(across, down)) return;
    context.report(place, {
      severity: 'warning',
      subject: 'black box',
      message: `The image of ${across} x ${down} dots is black all over, and prints as a black box. Most likely a transparent background was converted to black.`,
      hint: 'Flatten the picture onto white before it is converted. If it has no transparency, check that 1 bits stand for black, not white.',
    });
  }

  function addStrip(item: CommandItem, { bitmap, scaleX, scaleY }: Strip) {
    if (item.offset !== continuesAt) black = { place: placeIn(item), height: 0 };
    const next = nextStrip(item, context.ahead());
    continuesAt = next?.strip.bitmap.width === bitmap.width ? next.offset : undefined;
    if (black && (isSecondColour(item) || !isBlack(bitmap))) black = undefined;
    if (!black) return;
    black.height += bitmap.height * scaleY;
    if (continuesAt === undefined) report(black.place, bitmap.width * scaleX, black.height);
  }

  function store(item: CommandItem, action: Action<'storeImages'>) {
    const strip = stripOf(action);
    if (strip) addStrip(item, strip);
    else
      for (const { bitmap } of action.images) if (isBlack(bitmap)) report(item, bitmap.width, bitmap.height);
  }

  return { actions: { image: addStrip, storeImages: store } };
}

export const imageBlack: Check = {
  rule: {
    name: 'image-black',
    title: 'A picture prints as a black box',
    severity: 'warning',
    finds: 'An image that is black all over',
    details:
      'The logo prints as a black box, because transparent pixels were converted to black. A picture sent in bands or strips is judged as a whole. Rules and bars are not reported, nor is white lettering on black, or a backdrop in the second colour.',
    example: `> 1d 76 30 00 04 00 20 00${' ff'.repeat(128)}`,
  },
  watch,
};
