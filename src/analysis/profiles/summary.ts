// A profile's dimensions and features, for listing. docs/profiles.md describes the fields.
import { unnamedPage } from '../../dissectors/models/page-names.js';
import { union } from '../../dissectors/profiles.js';
import type { Command } from '../../dissectors/spec/command.js';
import type { Names } from '../../dissectors/spec/declare.js';
import { commandsOf, type Profile } from '../../dissectors/spec/profile.js';
import type { Quirk } from '../../dissectors/spec/quirk.js';
import type { Font } from '../../dissectors/spec/settings.js';
import { encodingOf } from '../../dissectors/text/decode.js';
import type { ProfileOrigin } from './listings.js';

export interface ProfileSummary extends Pick<Profile, 'name' | 'title' | 'source'> {
  readonly origin: ProfileOrigin | 'file';
  readonly base: string | null;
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
  readonly quirks: readonly Quirk[];
  /** In millimetres a second, and the buffer in bytes. Null where no source gives them. */
  readonly speed: number | null;
  readonly imageSpeed: number | null;
  readonly buffer: number | null;
}

const IMAGE_COMMANDS = ['ESC *', 'GS v 0', 'GS ( L', 'GS *', 'FS q'];

const usable = (profile: Profile) => commandsOf(profile).filter(({ inert }) => !inert);

function featuresOf(commands: readonly Command[]): string[] {
  const symbologies = commands
    .filter(({ family }) => family === 'barcode' || family === 'symbol')
    .flatMap(({ name }) => /(?<=^Barcode: ).*|.*(?=: print$)/.exec(name)?.[0] ?? []);
  return [
    ...IMAGE_COMMANDS.filter((wanted) => commands.some(({ mnemonic }) => mnemonic === wanted)),
    ...new Set(symbologies),
  ];
}

const ALL_COMMANDS = usable(union);

export function summaryOf(profile: Profile, origin: ProfileSummary['origin']): ProfileSummary {
  const { name, title, source, model, powerOn, throughput, partial = false } = profile;
  const features = featuresOf(usable(profile));
  const unsure = featuresOf(ALL_COMMANDS.filter((command) => profile.mayHave?.(command)));
  const pages = Object.entries(profile.codePages).filter(
    ([number, page]) => page !== unnamedPage(Number(number)),
  );
  return {
    name,
    title,
    origin,
    source,
    base: profile.base ?? null,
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
    lacks: featuresOf(ALL_COMMANDS).filter(
      (feature) => !features.includes(feature) && !unsure.includes(feature),
    ),
    quirks: profile.quirks ?? [],
    speed: throughput?.speed ?? null,
    imageSpeed: throughput?.imageSpeed ?? null,
    buffer: throughput?.buffer ?? null,
  };
}
