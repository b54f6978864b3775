import { quote } from '../../common/format.js';
import type { Check, CheckContext, Hooks } from '../../decoder/check.js';
import { titleOf } from '../../decoder/describe/command.js';
import type { Severity } from '../../decoder/findings.js';
import type { CommandItem } from '../../decoder/items.js';
import type { Action, ImageStore } from '../../dissectors/spec/actions.js';
import { errorIfNamed, isAnyPrinter } from '../support/printer.js';

const rule = 'nothing-stored';
const NEVER = -1;

const STORES: Record<ImageStore, { noun: string; fill: string }> = {
  buffer: { noun: 'graphic', fill: 'GS ( L function 112' },
  downloaded: { noun: 'downloaded image', fill: 'GS *' },
  'ram-graphics': { noun: 'RAM graphic', fill: 'GS ( L function 83' },
  'nv-image': { noun: 'NV image', fill: 'FS q' },
  'nv-graphics': { noun: 'NV graphic', fill: 'GS ( L function 67' },
  'nv-logo': { noun: 'logo', fill: 'GS *' },
};

interface Emptying {
  readonly offset: number;
  readonly by: string;
}

function watch(context: CheckContext): Hooks {
  /** Both are keyed by a symbology, an image store, or a store and a key. */
  const storedAt = new Map<string, number>();
  const emptied = new Map<string, Emptying>();
  let resetAt = NEVER;
  /** A store command that the printer refused has a finding of its own. */
  let refusedAt = NEVER;

  const slotOf = (store: ImageStore, key: string | undefined, { settings }: CommandItem) =>
    store === 'buffer' || store === 'downloaded' || key === undefined
      ? store
      : `${store} ${key || settings.logo}`;
  const empty = (slot: string, { offset, parsed }: CommandItem) =>
    emptied.set(slot, { offset, by: parsed.command.mnemonic });

  function report(
    item: CommandItem,
    what: string,
    fill: string,
    severity: Severity,
    slot: string,
    last?: Emptying,
  ) {
    if (refusedAt > (last?.offset ?? NEVER)) return;
    let why = 'the capture shows none being stored';
    if (last)
      why = storedAt.has(slot)
        ? `${last.by} at offset ${last.offset} cleared it`
        : `none was stored after ${last.by} at offset ${last.offset}`;
    context.report(item, {
      rule,
      severity,
      subject: item.parsed.command.name,
      message: `${titleOf(item.parsed)} asks for ${what}, but ${why}. The printer prints nothing.`,
      hint: `Store it with ${fill}${last ? ` after that ${last.by}, and` : ''} before printing it.`,
    });
  }

  const lastReset = () => (resetAt === NEVER ? undefined : { offset: resetAt, by: 'ESC @' });

  function printImage(item: CommandItem, { store, key }: Action<'printImage'>) {
    const slot = slotOf(store, key, item);
    const isVolatile = !store.startsWith('nv');
    const last = [emptied.get(slot), emptied.get(store), isVolatile ? lastReset() : undefined].reduce(
      (a, b) => ((b?.offset ?? NEVER) > (a?.offset ?? NEVER) ? b : a),
    );
    const isThere = (storedAt.get(slot) ?? -Infinity) >= (last?.offset ?? NEVER);
    if (store === 'buffer') empty(slot, item);
    if (isThere || (!last && !isVolatile)) return;
    // GS # picks one of the logos that HP printers keep in flash.
    if (store === 'downloaded' && isAnyPrinter(item.profile) && item.settings.logo > 0) return;
    const { noun, fill } = STORES[store];
    const severity = last ? errorIfNamed(item.profile) : store === 'buffer' ? 'warning' : 'note';
    report(item, key ? `${noun} ${quote(key)}` : `the ${noun}`, fill, severity, slot, last);
  }

  /** User-defined characters share their memory with the downloaded image. */
  function defineCharacters(item: CommandItem) {
    if (storedAt.has('downloaded')) empty('downloaded', item);
  }

  return {
    ignored(item) {
      if (item.kind === 'text' || item.ignored === 'deselected') return;
      const { family, fields } = item.parsed.command;
      if ((family === 'image' || family === 'symbol') && fields.some(({ kind }) => kind !== 'number'))
        refusedAt = item.offset;
    },
    actions: {
      reset: ({ offset }) => void (resetAt = offset),
      storeSymbol: ({ offset }, { symbology }) => void storedAt.set(symbology, offset),
      printSymbol(item, { symbology }) {
        if ((storedAt.get(symbology) ?? NEVER) > resetAt) return;
        const last = lastReset();
        report(
          item,
          `the stored ${symbology} data`,
          'GS ( k function 80',
          last ? 'error' : 'warning',
          symbology,
          last,
        );
      },
      storeImages(item, { store, images, replacesAll }) {
        if (replacesAll) empty(store, item);
        for (const { key } of images) storedAt.set(slotOf(store, key, item), item.offset);
        if (item.parsed.command.restarts) resetAt = item.offset;
      },
      deleteImages: (item, { store, key }) => void empty(slotOf(store, key, item), item),
      printImage,
      defineCharacters,
    },
  };
}

export const nothingStored: Check = {
  rule: {
    name: rule,
    severity: 'error',
    finds: 'A print command for a symbol or image that is not stored',
    details:
      'A QR code or logo is missing, with no garbage in its place. It was never stored, or ESC @ came between storing and printing. Images in NV memory may be older than the capture, so they are reported only after the capture shows them deleted or replaced.',
    example: '> 1d 28 6b 05 00 31 50 30 34 32 1b 40 1d 28 6b 03 00 31 51 30',
  },
  watch,
};
