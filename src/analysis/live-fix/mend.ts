// Runs `fix` on a piece of live traffic, and keeps only the edits that are sure.
import { SPACE } from '../../common/bytes.js';
import type { Gap, StreamInfo } from '../../common/traffic.js';
import type { Finding } from '../../decoder/findings.js';
import { changed } from '../../decoder/settings.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { FindingGroup, FindingGroups } from '../finding-groups.js';
import { BlockStore } from '../fix/block-store.js';
import { Fixer } from '../fix/fixer.js';
import { Mender } from '../fix/mender.js';
import { Payload } from '../fix/payload.js';
import { writeResult } from '../fix/result.js';
import type { FixEdit } from '../fix/types.js';
import type { LeftBecause, LeftFault, MendRequest, MendResult } from './types.js';

export interface MendOptions {
  readonly profile: Profile;
  readonly only?: readonly string[];
  readonly ignore?: readonly string[];
}

const STREAM: StreamInfo = { id: 0, transport: 'file', label: 'live', twoWay: false };
/** After a gap, the rules do not take the end of the bytes for the end of the traffic. */
const MORE_TO_COME: Gap = { length: null, cause: 'they are yet to come', hint: '' };

const SURE_ANYWHERE = ['utf8-text', 'barcode-data', 'cut-through-text'];
/** The rules that can be sure of a fault in a part of a job. Garbage whose cause has gone by looks like a wrong page. */
const SURE_IN: Partial<Record<MendRequest['extent'], readonly string[]>> = {
  start: [...SURE_ANYWHERE, 'code-page', 'kanji-mode'],
  rest: SURE_ANYWHERE,
};
const NEED_WIDTH = ['too-wide', 'line-wraps'];

const faultsIn = ({ counts }: FindingGroups): number => counts.error + counts.warning;

const mayBeGarbage = ({ examples: [{ rule, severity }] }: FindingGroup): boolean =>
  severity === 'error' || (severity === 'warning' && rule === 'unknown-command');

function doubtOf({ rule, doubt, length }: Finding, { extent }: MendRequest, { model }: Profile) {
  const sure = SURE_IN[extent];
  // Garbage often has a byte that is a cut to some printer.
  const isWeak = doubt === 'few-words' || (rule === 'cut-through-text' && length === 1);
  if (sure && (isWeak || !sure.includes(rule))) return 'part';
  if (model.widthAssumed && NEED_WIDTH.includes(rule)) return 'width';
  if (rule === 'blank-feed') return 'pauses';
  return doubt === 'guess' ? doubt : undefined;
}

/** One request's passes. */
class Attempt {
  private readonly fixer: Fixer;
  /** A space stands for a line that has begun. */
  private readonly lead: number;
  private readonly doubts = new Map<string, LeftBecause>();

  constructor(
    private readonly request: MendRequest,
    private readonly options: MendOptions,
    private readonly store: BlockStore,
  ) {
    const { profile: first, only, ignore = [] } = options;
    const profile = request.profile === first.name ? first : first.emulation?.(request.profile);
    this.fixer = new Fixer({ profile: profile ?? first, only, ignore: [...ignore, 'capture-gap'] });
    this.lead = request.midLine ? 1 : 0;
  }

  async mend(): Promise<MendResult> {
    const { fixer, request } = this;
    const payload = this.payload();
    const { mender, findings } = await fixer.mend(payload, (finding) => this.wants(finding));
    const edits: FixEdit[] = [];
    const edit = (made: FixEdit) => edits.push({ ...made, offset: made.offset - this.lead });
    await writeResult(payload, mender.changes, fixer.sources, { edit });
    for (const rule of mender.failedRules) this.doubts.set(rule, 'no-better');
    if (edits.length === 0) return { edits, left: this.leftOf(findings, 'no-edit') };

    const before = await new Mender(payload, fixer.sources, () => false).check(
      fixer.passUnder(fixer.profile),
    );
    // In part of a job, such faults may be the garbage of another whose cause is not at hand.
    if (SURE_IN[request.extent] && findings.sorted().some(mayBeGarbage))
      return { edits: [], left: this.leftOf(before, 'part') };
    const isBetter = faultsIn(findings) < faultsIn(before) && edits.every(({ offset }) => offset >= 0);
    return isBetter
      ? { edits, left: this.leftOf(findings, 'no-edit') }
      : { edits: [], left: this.leftOf(before, 'no-better') };
  }

  private wants(finding: Finding): boolean {
    const doubt = doubtOf(finding, this.request, this.fixer.profile);
    if (doubt) this.doubts.set(finding.rule, doubt);
    return !doubt && this.fixer.wants(finding);
  }

  /** The first finding of each rule that was asked for. */
  private leftOf(findings: FindingGroups, otherwise: LeftBecause): LeftFault[] {
    const left = new Map<string, LeftFault>();
    for (const { examples } of findings.sorted()) {
      const [{ rule, severity, offset }] = examples;
      if (severity === 'note' || left.has(rule) || this.options.only?.includes(rule) === false) continue;
      const isInDoubt = SURE_IN[this.request.extent]?.includes(rule) === false;
      const because = isInDoubt ? 'part' : (this.doubts.get(rule) ?? otherwise);
      left.set(rule, { rule, offset: offset - this.lead, because });
    }
    return [...left.values()];
  }

  private payload(): Payload {
    const { bytes, kept, extent } = this.request;
    const settings = changed(kept.settings, {}, this.fixer.profile);
    const payload = new Payload(STREAM, this.store, { ...kept, settings });
    payload.data('to-printer', new Uint8Array(this.lead).fill(SPACE), null, false);
    payload.data('to-printer', bytes, null, false);
    if (extent !== 'to-close') payload.gap('to-printer', MORE_TO_COME, null);
    return payload;
  }
}

export function mendPiece(request: MendRequest, options: MendOptions): Promise<MendResult> {
  const store = new BlockStore();
  return new Attempt(request, options, store).mend().finally(() => store.close());
}
