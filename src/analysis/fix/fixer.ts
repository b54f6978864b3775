// The stages that a payload goes through: mended as its own printer reads it, ported, and mended for the new one.
import { UserError } from '../../common/errors.js';
import { CHECKS } from '../../checks/index.js';
import type { Finding } from '../../decoder/findings.js';
import { union } from '../../dissectors/profiles.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { profileOfStream } from '../auto/auto-profile.js';
import type { FindingGroups } from '../finding-groups.js';
import { portingChecks, rewritesFor } from '../port/index.js';
import { Mender } from './mender.js';
import type { Pass } from './pass.js';
import type { Payload } from './payload.js';
import { Sources } from './sources.js';
import type { FixOptions, FixSink } from './types.js';

/** The passes stop this often to let timers, keys and signals be handled. */
const YIELD_INTERVAL_MS = 20;

const isQuiet = ({ counts }: FindingGroups): boolean => counts.error + counts.warning === 0;

export class Fixer {
  readonly sources = new Sources();
  readonly profile: Profile;
  private readonly ignore: string[];
  private readonly only: string[] | undefined;
  private passes = 0;
  private yieldedAt = Date.now();

  constructor(
    private readonly options: FixOptions,
    private readonly sink: Pick<FixSink, 'progress'> = {},
  ) {
    this.profile = options.profile ?? union;
    this.ignore = [...(options.ignore ?? [])];
    this.only = options.only && [...options.only];
  }

  /** Whether the options ask for the finding's edits. */
  readonly wants = ({ rule, severity }: Finding): boolean => this.only?.includes(rule) ?? severity !== 'note';

  /** The mender has the changes. The findings are those that are left. */
  async mend(payload: Payload, wants = this.wants): Promise<{ mender: Mender; findings: FindingGroups }> {
    const profile = profileOfStream(this.profile, payload.stream.id);
    const from = profileOfStream(this.options.from ?? profile, payload.stream.id);
    const mender = new Mender(payload, this.sources, wants);
    const isPorted = from.name !== profile.name;
    if (from.powerOn.printsText && !profile.powerOn.printsText)
      throw new UserError(
        `${profile.name} has no fonts, so a job for ${from.name} cannot be rewritten for it. Print through the printer's driver, or send the picture that "render -o" makes.`,
      );
    if (isPorted) await mender.mend(this.passUnder(from));
    const unported = isPorted
      ? await mender.rewrite({
          ...this.passUnder(from),
          checks: [],
          rewrites: await portingChecks(from, profile),
        })
      : [];

    const pass = { ...this.passUnder(profile), rewrites: await rewritesFor(profile) };
    let findings = await mender.mend(pass);
    // The result is a raw job, so it must hold up without the capture's clock, writes and connections too.
    if (!payload.isRaw && payload.gaps === 0) {
      const asRaw = { ...pass, asRaw: true };
      if (!isQuiet(findings)) findings = [await mender.check(asRaw)].find(isQuiet) ?? findings;
      else if (mender.changes.length > 0) findings = await mender.mend(asRaw);
    }
    for (const finding of unported) findings.add(finding);
    return { mender, findings };
  }

  passUnder(profile: Profile): Pass {
    const { sink, ignore, options } = this;
    const progress = async (bytes: number, total: number) => {
      if (bytes === 0) this.passes++;
      await sink.progress?.(bytes, total, this.passes);
      if (Date.now() - this.yieldedAt < YIELD_INTERVAL_MS) return;
      await new Promise((resolve) => setImmediate(resolve));
      this.yieldedAt = Date.now();
    };
    return { profile, checks: options.checks ?? CHECKS, rewrites: [], ignore, asRaw: false, progress };
  }
}
