// Follows a printer through the job, and notes which parts cannot do without which.
import type { Item } from '../../decoder/items.js';
import { hasData } from '../../dissectors/spec/command.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import type { PrintedLine } from '../../printer/events.js';
import { imagesFor } from '../../printer/memory.js';
import type { Printer } from '../../printer/printer.js';
import type { Part } from './parts.js';

const MODE_SETTINGS = ['pageMode', 'commandSet', 'selected', 'displaySelected', 'barcodeRow'] as const;
const ENCODING = ['codePage', 'twoByte', 'twoByteEncoding', 'utf8'] as const;
const DATA_SETTINGS = ['realtime', 'realtimePulse', 'realtimePowerOff', 'graphicPacking', 'logo'] as const;

/** What changes how all that follows is read. A reset does not end each of these, so a trial must. */
export const modesOf = (settings: Settings, { name }: Pick<Profile, 'name'>, isDefiningMacro: boolean) => [
  ...MODE_SETTINGS.map((setting) => settings[setting]),
  name,
  isDefiningMacro,
];

const actionOf = (item: Item) =>
  item.kind === 'command' && !item.ignored ? item.parsed.frame.action : undefined;

/** The settings that decide what the item's bytes mean. */
function settingsFor(item: Item): readonly (keyof Settings)[] {
  if (item.kind === 'text') return item.ascii ? [] : ENCODING;
  if (item.kind !== 'command') return [];
  return hasData(item.parsed.command) || item.parsed.actionType === 'printImage' ? DATA_SETTINGS : [];
}

function link(part: Part | undefined, needed: Part | undefined): void {
  if (!part || !needed || part === needed || part.needs.includes(needed)) return;
  part.needs.push(needed);
  needed.neededBy.push(part);
}

export class Needs {
  private readonly byOffset = new Map<number, Part>();
  private readonly usualModes: readonly unknown[];
  private modes: readonly unknown[];
  private settings: Settings;
  /** For each of the modes, the part that switched it on. */
  private readonly openers: (Part | undefined)[] = [];
  private readonly setters = new Map<keyof Settings, Part>();
  private readonly symbols = new Map<string, Part[]>();
  private macro: Part[] = [];
  /** What has been put in the line that is not yet ended. */
  private line: Part[] = [];
  private previous: Part | undefined;

  constructor(private readonly printer: Printer) {
    this.settings = printer.settings;
    this.modes = this.usualModes = modesOf(printer.settings, printer.profile, false);
  }

  isWaiting(part: Part): boolean {
    return this.line.at(-1) === part;
  }

  /** Before the printer takes the part: what it needs of earlier ones. */
  before(part: Part): void {
    const { item } = part;
    const { memory, settings } = this.printer;
    const action = actionOf(item);
    this.byOffset.set(item.offset, part);
    for (const opener of this.openers) link(part, opener);
    for (const setting of settingsFor(item)) link(part, this.setters.get(setting));
    if (action?.type === 'printSymbol')
      for (const store of this.symbols.get(action.symbology) ?? []) link(part, store);
    if (action?.type === 'runMacro') for (const step of this.macro) link(part, step);
    if (action?.type === 'printImage')
      for (const { place } of imagesFor(memory, action, settings))
        link(part, this.byOffset.get(place.offset));
    if (item.kind === 'unknown' && item.why === 'unframed') {
      link(part, this.previous);
      link(this.previous, part);
    }
    this.previous = part;
  }

  /** After it: which earlier parts need this one, and what later ones may need of it. */
  after(part: Part, printed: readonly PrintedLine[]): void {
    const { memory, settings } = this.printer;
    const action = actionOf(part.item);
    if (action?.type === 'storeSymbol') {
      // A composite symbol is stored in two parts.
      const other = action.symbology === 'Composite' ? this.symbols.get(action.symbology)?.at(-1) : undefined;
      this.symbols.set(action.symbology, other ? [other, part] : [part]);
    }
    if (memory.isDefiningMacro && action?.type === 'defineMacro') this.macro = [];
    if (memory.isDefiningMacro) this.macro.push(part);
    for (const setting of [...ENCODING, ...DATA_SETTINGS])
      if (settings[setting] !== this.settings[setting]) this.setters.set(setting, part);
    this.settings = settings;
    this.followModes(part);
    this.followBuffers(part, printed);
  }

  private followModes(part: Part): void {
    const { settings, profile, memory } = this.printer;
    const modes = modesOf(settings, profile, memory.isDefiningMacro);
    for (const [at, mode] of modes.entries()) {
      if (mode === this.modes[at]) continue;
      link(this.openers[at], part);
      this.openers[at] = mode === this.usualModes[at] ? undefined : part;
    }
    this.modes = modes;
  }

  /** A line that lost its end would not print, and would spoil the commands that need the start of a line. */
  private followBuffers(part: Part, printed: readonly PrintedLine[]): void {
    for (const { elements, kind } of printed)
      if (kind === 'page') for (const { source } of elements) link(this.byOffset.get(source.offset), part);
    const { item } = part;
    const action = actionOf(item)?.type;
    if (!this.printer.midLine) for (const waiting of this.line.splice(0)) link(waiting, part);
    else if (item.kind === 'text' || (item.kind === 'command' && !item.midLine) || action === 'image')
      this.line.push(part);
    else if (action === 'tab' || action === 'move' || action === 'column') this.line.push(part);
  }
}
