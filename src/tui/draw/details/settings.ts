// Describes the printer's settings in words.
import type { Settings } from '../../../dissectors/spec/settings.js';

const camelCaseToWords = (name: string) =>
  name
    .replace(/(?<=[a-z\d])[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/^(hri|qr|pdf417)\b/, (initials) => initials.toUpperCase());

/** These settings have their own wording in `describeSettings`, so the generic listing skips them. */
const DESCRIBED_SEPARATELY = new Set<string>([
  'codePage',
  'codeTable',
  'font',
  'align',
  'widthScale',
  'heightScale',
  'selected',
  'display',
  'tabs',
  'pageArea',
  'configuration',
  'saved',
  'savedForRestart',
]);

/** The code page, font and alignment, then whatever else differs from a printer that was just switched on. */
export function describeSettings(settings: Settings, powerOn: Settings): string[] {
  const { codePage, font, align, widthScale, heightScale, selected, tabs, pageArea } = settings;
  const defaults = new Map<string, unknown>(Object.entries(powerOn));
  const others = Object.entries(settings).flatMap(([name, value]: [string, unknown]) => {
    if (DESCRIBED_SEPARATELY.has(name) || value === defaults.get(name)) return [];
    if (typeof value === 'boolean') return value ? camelCaseToWords(name) : `${camelCaseToWords(name)} off`;
    return `${camelCaseToWords(name)} ${typeof value === 'string' || typeof value === 'number' ? value : 'automatic'}`;
  });
  return [
    !selected && 'deselected',
    codePage,
    `font ${String.fromCharCode(65 + font)}`,
    align === 'centre' ? 'centred' : align,
    widthScale * heightScale > 1 && `size ${widthScale}x${heightScale}`,
    ...others,
    tabs.join() !== powerOn.tabs.join() && `tabs at ${tabs.slice(0, 8).join(' ') || 'none'}`,
    settings.pageMode && `page ${pageArea.width}x${pageArea.height} at ${pageArea.x},${pageArea.y}`,
  ].filter((words) => words !== false);
}
