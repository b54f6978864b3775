// Places the findings of one stream, and folds symptoms under their cause.
import type { Profile } from '../dissectors/spec/profile.js';
import type { Diagnosis, Finding } from './findings.js';
import { endOf, type Item, type Place } from './items.js';
import { DECODER_RULES } from './rules.js';

const NEVER_FOLDED = new Set(DECODER_RULES.filter(({ standsAlone }) => standsAlone).map(({ name }) => name));
/** How many of the latest causes are kept. A cause is over long before so many others have followed it. */
const MAX_CAUSES = 16;

/** A finding, and the to-printer offsets that it accounts for. */
interface Cause {
  readonly finding: Finding;
  readonly from: number;
  readonly until: number;
}

/** The latest causes, oldest first. */
class Causes {
  private readonly kept: Cause[] = [];
  /** No cause reaches this offset. */
  private end = 0;

  keep(cause: Cause): void {
    if (this.kept.push(cause) > MAX_CAUSES) this.kept.shift();
    this.end = Math.max(this.end, cause.until);
  }

  /** With `fromFinding`, a cause also accounts for its own bytes. */
  at(offset: number, fromFinding = false): Finding | undefined {
    if (offset < 0 || offset >= this.end) return undefined;
    for (const { finding, from, until } of this.kept)
      if (offset < until && (offset >= from || (fromFinding && offset >= finding.offset))) return finding;
    return undefined;
  }
}

export class Reporter {
  private readonly causes = new Causes();
  /** Commands that the printer ignored, each with the finding that says so. */
  private readonly ignoredCommands = new Causes();
  /** A cause that accounts for everything from its offset on, until further notice. */
  private openCause: Omit<Cause, 'until'> | undefined;

  constructor(
    private readonly emit: (finding: Finding) => void,
    private readonly silenced: ReadonlySet<string>,
    private readonly hints: Profile['hints'],
  ) {}

  /** For the decoder's own findings. */
  report(place: Place, diagnosis: Diagnosis): Finding {
    const isSent = place.direction === 'to-printer';
    const cause = isSent ? this.causeAt(place.offset + (diagnosis.at ?? 0)) : undefined;
    return this.add(place, diagnosis, cause ?? diagnosis.repeats);
  }

  /** The finding that accounts for this to-printer offset. */
  causeAt(offset: number): Finding | undefined {
    const { openCause } = this;
    return this.causes.at(offset) ?? (openCause && offset >= openCause.from ? openCause.finding : undefined);
  }

  /**
   * For a field rule's findings. A cause may leave some of the decoder's findings on its own command standing, but it
   * folds every other field rule's. `gap` is the finding of a gap that has left the printer's state unknown.
   */
  reportField(place: Place, diagnosis: Diagnosis, gap: Finding | undefined): Finding {
    const { at = 0, dependsOn = -1, repeats } = diagnosis;
    const own = this.causes.at(place.offset + at, true);
    const earlier = this.causes.at(dependsOn) ?? this.ignoredCommands.at(dependsOn);
    return this.add(place, diagnosis, own ?? earlier ?? gap ?? repeats);
  }

  /** Folds under `finding` whatever is later found between two to-printer offsets. A silenced rule folds nothing. */
  blame(finding: Finding, from: number, until: number): void {
    if (this.silenced.has(finding.rule) && !NEVER_FOLDED.has(finding.rule)) return;
    // A cause that was found inside another one's garbage says nothing of how far the damage goes.
    if (finding.cause && !NEVER_FOLDED.has(finding.cause.rule)) return;
    this.causes.keep({ finding, from, until });
  }

  /** Folds under `finding` whatever is found from an offset on, until `stopBlaming`. */
  blameOnward(finding: Finding, from: number): void {
    this.openCause ??= { finding, from };
  }

  stopBlaming(until: number): void {
    if (this.openCause) this.causes.keep({ ...this.openCause, until });
    this.openCause = undefined;
  }

  private ownHintFor({ rule, hint }: Diagnosis): string | undefined {
    const hints = this.hints?.[rule];
    return hints && Object.entries(hints).find(([command]) => hint.includes(command))?.[1];
  }

  private add(place: Place | Item, diagnosis: Diagnosis, explainedBy: Finding | undefined): Finding {
    const { rule, message, subject, doubt, at = 0, length = place.length - at } = diagnosis;
    const ownHint = this.ownHintFor(diagnosis);
    const hint = ownHint ?? diagnosis.hint;
    const { stream, direction, time } = place;
    const offset = place.offset + at;
    const root = NEVER_FOLDED.has(rule) ? undefined : explainedBy;
    const cause = root && (root.cause ?? { rule: root.rule, offset: root.offset });
    const severity = cause ? 'note' : diagnosis.severity;
    // A symptom is mended by mending its cause.
    const edits = cause || ownHint || !diagnosis.edits?.length ? undefined : diagnosis.edits;
    // prettier-ignore
    const finding: Finding = { kind: 'finding', stream, direction, offset, length, time, rule, severity, message, hint, subject, cause, edits, doubt };
    if (this.silenced.has(rule)) return finding;
    if ('ignored' in place && place.ignored && diagnosis.severity !== 'note')
      this.ignoredCommands.keep({ finding, from: place.offset, until: endOf(place) });
    this.emit(finding);
    return finding;
  }
}
