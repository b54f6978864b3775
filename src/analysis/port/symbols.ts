// Prints a barcode or a 2D symbol with the target's own commands, or else as a picture.
import { isDeepStrictEqual } from 'node:util';
import type { Action, LinearSymbology, MatrixSymbology } from '../../dissectors/spec/actions.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { contentOf } from '../../dissectors/symbols/matrix.js';
import type { Block, PrintElement, SymbolElement } from '../../printer/elements.js';
import { namesOf, pick, type SettingName } from './effects.js';
import { FollowedPrinter } from './followed-printer.js';
import { asPicture, toLineStart } from './pictures.js';
import { type Rewrite, rewrite, type Step } from './step.js';
import { joined, NOTHING } from './write.js';

/** How the names of each symbology's settings begin. Every other symbology is a barcode. */
const PREFIXES: Partial<Record<LinearSymbology | MatrixSymbology, readonly string[]>> = {
  QR: ['qr'],
  PDF417: ['pdf417'],
  DataMatrix: ['dataMatrix'],
  Aztec: ['aztec'],
  MaxiCode: ['maxiCode'],
  'DataBar 2D': ['dataBar'],
  Composite: ['dataBar'],
};
const BARCODE_PREFIXES = ['barcode', 'hri'];
const ALL_PREFIXES = [...Object.values(PREFIXES).flat(), ...BARCODE_PREFIXES, 'directSymbology'];

export const isSymbolSetting = (name: SettingName): boolean =>
  ALL_PREFIXES.some((prefix) => name.startsWith(prefix));

const MODULES = [
  'barcodeModule',
  'qrModule',
  'pdf417Module',
  'dataMatrixModule',
  'aztecModule',
  'dataBarModule',
] as const satisfies SettingName[];

const symbolIn = (elements: readonly PrintElement[] = []) => elements.find((each) => each.kind === 'symbol');

/** The symbol with the largest modules, up to those asked for, at which the target has room for it. */
function fitted({ source, target, meant }: Step, action: Action): Block | undefined {
  // Some sizes go by the resolution, and a barcode's text by the font, so it is laid out with the target's.
  const printer = new FollowedPrinter(target.profile, source.settings, source.memory);
  let { settings } = source;
  let request = action;
  for (;;) {
    const block = printer.blockOf(meant, request, target.room, settings);
    const [first] = block?.elements ?? [];
    if (first?.kind !== 'blank') return block;
    const { reason } = first.refusal;
    if (reason.type !== 'too-wide') return undefined;
    const module = reason.size.module - 1;
    if (module < 1 || MODULES.every((name) => settings[name] === module)) return undefined;
    settings = { ...settings, ...Object.fromEntries(MODULES.map((name) => [name, module])) };
    if (request.type === 'symbol') request = { ...request, module };
    else if (request.type === 'barcode' && request.module)
      request = { ...request, module, wideBar: undefined };
  }
}

/** What a scanner reads, and the room that it takes. */
function appearanceOf({ content, size, settings }: SymbolElement) {
  const data = content.type === 'symbol' ? contentOf(content, settings) : content.data;
  const level = content.symbology === 'QR' && (content.level ?? settings.qrLevel);
  const hri =
    size.text === undefined
      ? 'none'
      : ((content.type === 'barcode' ? content.hri : undefined) ?? settings.hri);
  return [content.symbology, size.text ?? Array.from(data ?? []), size.width, size.height, level, hri];
}

/** The settings that shape this symbol, with what its own command says of its level and module. */
function setUpOf({ content, settings, size }: SymbolElement): Partial<Settings>[] {
  const prefixes = PREFIXES[content.symbology] ?? BARCODE_PREFIXES;
  const level = content.type === 'symbol' ? content.level : undefined;
  const all = { ...settings, qrLevel: level ?? settings.qrLevel, qrBlocks: false };
  for (const name of MODULES) all[name] = size.module;
  if (content.type === 'barcode') [all.barcodeHeight, all.hri] = [size.height, content.hri ?? settings.hri];
  return namesOf(all)
    .filter((name) => prefixes.some((prefix) => name.startsWith(prefix)))
    .map((name) => pick(all, [name]));
}

/** The ways to ask for the symbol, each written only if those before it fail. */
function* commandsFor({ write, bytes, taken }: Step, { content, settings, size }: SymbolElement) {
  // What was stored for a print that is rewritten goes, so the data is stored again.
  if (taken && taken.actionType !== 'printSymbol') yield bytes;
  if (content.type === 'barcode') {
    // One printer takes the size and the text from its settings, and another from the command itself.
    const { type, symbology, data, syntax, hri = settings.hri } = content;
    yield write.action({ type, symbology, data, syntax }, data);
    yield write.action(
      { type, symbology, data, syntax, hri, module: size.module, height: size.height },
      data,
    );
    return;
  }
  const { symbology } = content;
  const data = contentOf(content, settings) ?? content.data;
  yield joined([
    write.action({ type: 'storeSymbol', symbology, data }, data),
    write.action({ type: 'printSymbol', symbology }),
  ]);
  yield write.action({ type: 'symbol', symbology, data }, data);
}

function prints({ target }: Step, commands: Uint8Array, wanted: SymbolElement): boolean {
  const trial = target.copy();
  let symbol: SymbolElement | undefined;
  trial.listener.printed = ({ elements }) => (symbol = symbolIn(elements));
  trial.send(commands);
  return symbol !== undefined && isDeepStrictEqual(appearanceOf(symbol), appearanceOf(wanted));
}

export function portSymbol(step: Step, action: Action): Rewrite | undefined {
  const { target, write, taken, bytes, meant } = step;
  const unchanged = taken?.command.name === meant.command.name ? { bytes } : undefined;
  // A page is printed later, so a trial would show nothing.
  if (target.settings.pageMode && unchanged) return unchanged;
  const block = fitted(step, action);
  const symbol = symbolIn(block?.elements);
  // What cannot be printed at all is for the rules to report.
  if (!block || !symbol) return unchanged;
  if (taken && prints(step, bytes, symbol)) return { bytes };
  // A setting that the target cannot take may make no difference to this symbol. The trial shows whether it does.
  const setUp = Buffer.concat(setUpOf(symbol).map((setting) => write.settings(setting) ?? NOTHING));
  for (const command of commandsFor(step, symbol)) {
    const commands = joined([setUp, command]);
    if (commands && prints(step, commands, symbol))
      return rewrite(joined([toLineStart(step), commands]), 'with this printer’s own commands for it');
  }
  return asPicture(step, block);
}
