// A model description common to the library, the database and users' reports, and the profile built from it.
import type { Profile } from '../spec/profile.js';
import type { Font, Model } from '../spec/settings.js';
import {
  deriveProfile,
  fontLimit,
  hasMnemonic,
  type ProfileOverrides,
  type RangeLimit,
} from './derive-profile.js';
import { baseFor } from './makers.js';
import { withReports } from './reports.js';

export interface FontDescription {
  /** The font's number in `ESC M`. */
  readonly number: number;
  readonly columns?: number;
  readonly height?: number;
}

export interface ModelDescription extends Pick<
  ProfileOverrides,
  'name' | 'codePages' | 'lacks' | 'limits' | 'quirks' | 'source'
> {
  /** The profile that it builds on, if not that of its maker. */
  readonly base?: Profile;
  readonly maker: string;
  readonly model: string;
  readonly dpi?: number;
  readonly width?: number;
  readonly fonts?: readonly FontDescription[];
  readonly hasCutter: boolean;
}

/** Epson's manuals give this height, and users of two models report garbage beyond it. */
const EPSON_RASTER: RangeLimit = { appliesTo: hasMnemonic('GS v 0'), allow: { y: '1-2303' } };

/** A font width outside this range means that the database's column count is wrong for this model. */
const isPlausible = (fontWidth: number) => fontWidth >= 7 && fontWidth <= 14;
const FIRST_SPECIAL_FONT = 48;

function fontsOf({ fonts = [], width }: ModelDescription, usual: Model['fonts']): Model['fonts'] {
  if (fonts.length === 0) return usual;
  const at = (number: number): Font => {
    const fallback = usual[number] ?? usual[0];
    const { columns, height } = fonts.find((font) => font.number === number) ?? {};
    const fitted = width && columns ? Math.floor(width / columns) : 0;
    return { width: isPlausible(fitted) ? fitted : fallback.width, height: height ?? fallback.height };
  };
  const numbers = fonts.map(({ number }) => number).filter((number) => number < FIRST_SPECIAL_FONT);
  // Font B is always included, because `ESC !` can select it even if the database omits it.
  return [at(0), ...Array.from({ length: Math.max(1, ...numbers) }, (_, index) => at(index + 1))];
}

/**
 * Matches the model's name with any separators. A short name must follow its maker's, to avoid false matches. A
 * Star's device ID also says whether it is set to its own language or to ESC/POS.
 */
function namePatternOf({ maker, model }: ModelDescription, { languages }: Profile): RegExp | undefined {
  const lettersOf = (text: string) => text.replace(/\(.*\)/, '').match(/[a-z\d+]/gi) ?? [];
  const own = lettersOf(model);
  if (/generic/i.test(maker + model) || own.length === 0) return undefined;
  const letters = own.length < 5 ? [...lettersOf(maker), ...own] : own;
  const otherMode = languages ? 'ESP' : 'STR';
  return new RegExp(
    `^(?!.*\\b${otherMode}[-_]).*(?<![a-z\\d])${letters.join('[-_ ]?').replaceAll('+', '\\+')}(?![a-z\\d+])`,
    'i',
  );
}

export function profileOf(given: ModelDescription): Profile {
  const description = withReports(given);
  const {
    name,
    source,
    maker,
    model,
    dpi,
    width,
    hasCutter,
    codePages,
    fonts = [],
    limits = [],
  } = description;
  const { lacks, quirks, base = baseFor(maker, model) } = description;
  const firstPage = codePages?.[0];
  return deriveProfile(base, {
    name,
    codePages,
    lacks,
    quirks,
    partial: true,
    title: model.toLowerCase().startsWith(maker.toLowerCase()) ? model : `${maker} ${model}`,
    source: `${source}, and for the rest ${base.source}`,
    identity: { maker: maker || undefined, model },
    recognisedBy: namePatternOf(description, base),
    model: {
      fonts: fontsOf(description, base.model.fonts),
      ...(dpi && { dpi }),
      ...(width ? { width } : { widthAssumed: true }),
      ...(!hasCutter && { cutterGap: null }),
    },
    powerOn: firstPage ? { codePage: firstPage } : {},
    limits: [
      ...limits,
      ...(fonts.length > 0 ? [fontLimit(fonts.map(({ number }) => number))] : []),
      ...(maker === 'Epson' ? [EPSON_RASTER] : []),
    ],
  });
}
