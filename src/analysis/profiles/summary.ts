// A profile's dimensions and features, for listing. docs/profiles.md describes the fields.
import { unnamedPage } from '../../dissectors/models/page-names.js';
import { union } from '../../dissectors/profiles.js';
import type { Names } from '../../dissectors/spec/declare.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Font } from '../../dissectors/spec/settings.js';
import { encodingOf } from '../../dissectors/text/decode.js';
import type { ProfileOrigin } from './listings.js';

export interface ProfileSummary extends Pick<Profile, 'name' | 'title' | 'source'> {
  readonly origin: ProfileOrigin | 'file';
  readonly partial: boolean;
  /** In dots. */
  readonly width: number;
  readonly widthAssumed: boolean;
  readonly dpi: number;
  readonly fonts: readonly (Font & { readonly columns: number })[];
  readonly cutter: boolean;
  /** The encoding in effect at power-on. */
  readonly encoding: string;
  readonly codePages: Names;
  /**
   * The supported symbologies and image commands. Absent for a partial profile, which knows only what it
   * lacks.
   */
  readonly has?: readonly string[];
  readonly lacks: readonly string[];
}

const IMAGE_COMMANDS = ['ESC *', 'GS v 0', 'GS ( L', 'GS *', 'FS q'];

function featuresOf({ dialects }: Profile): string[] {
  const commands = dialects.flatMap((dialect) => dialect.commands).filter(({ inert }) => !inert);
  const symbologies = commands
    .filter(({ family }) => family === 'barcode' || family === 'symbol')
    .flatMap(({ name }) => /(?<=^Barcode: ).*|.*(?=: print$)/.exec(name)?.[0] ?? []);
  return [
    ...IMAGE_COMMANDS.filter((wanted) => commands.some(({ mnemonic }) => mnemonic === wanted)),
    ...new Set(symbologies),
  ];
}

const ALL_FEATURES = featuresOf(union);

export function summaryOf(profile: Profile, origin: ProfileSummary['origin']): ProfileSummary {
  const { name, title, source, model, powerOn, partial = false } = profile;
  const features = featuresOf(profile);
  const pages = Object.entries(profile.codePages).filter(
    ([number, page]) => page !== unnamedPage(Number(number)),
  );
  return {
    name,
    title,
    origin,
    source,
    partial,
    width: model.width,
    dpi: model.dpi,
    widthAssumed: model.widthAssumed ?? false,
    fonts: model.fonts.map((font) => ({
      ...font,
      columns: Math.min(font.columns ?? Infinity, Math.floor(model.width / font.width)),
    })),
    cutter: model.cutterGap !== null,
    encoding: encodingOf(powerOn),
    codePages: Object.fromEntries(pages),
    has: partial ? undefined : features,
    lacks: ALL_FEATURES.filter((feature) => !features.includes(feature)),
  };
}
