// Takes a job item by item, and reports the edits after which the target prints what the source does.
import type { CheckContext, RuleDiagnosis } from '../../checks/check.js';
import { titleOf } from '../../decoder/describe/command.js';
import { type Edit, insertion, removal, replacement } from '../../decoder/edits.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import { bytesOf, endOf, type Place, placeIn, type SentItem } from '../../decoder/items.js';
import { portCommand } from './commands.js';
import type { FollowedPrinter } from './followed-printer.js';
import { Preparations } from './preparations.js';
import { keepWidth } from './settings.js';
import { isForeign, type Printers, type Rewrite, type Step } from './step.js';
import { portText } from './text.js';
import { CommandWriter } from './write.js';

const isSame = (a: Uint8Array, b: Uint8Array): boolean => a === b || Buffer.compare(a, b) === 0;

export class Porter {
  private readonly printers: Printers;
  private readonly preparations = new Preparations();
  /** The bytes before this offset have been dealt with. */
  private doneUntil = 0;
  private isAfterReset = true;

  constructor(
    private readonly context: CheckContext,
    source: FollowedPrinter,
    target: FollowedPrinter,
  ) {
    this.printers = { source, target, write: new CommandWriter(target) };
  }

  text(item: SentItem): void {
    const place = placeIn(item, Math.min(item.length, Math.max(0, this.doneUntil - item.offset)));
    if (place.length === 0) return;
    const bytes = bytesOf(item).subarray(place.offset - item.offset);
    const { source, target } = this.printers;
    this.begin(place);
    const ported = source.settings.selected ? portText(this.printers, bytes) : { bytes };
    if (!ported) this.reportLeft(place, 'The text', 'text');
    else if (!isSame(ported.bytes, bytes))
      this.report(place, 'The text', 'ambiguous', ported, [replacement(place, ported.bytes)]);
    source.send(bytes);
    target.send(ported?.bytes ?? bytes);
  }

  /** `meant` is how the sender meant the bytes from the item's start, and may reach beyond the item. */
  command(item: SentItem, meant: ParsedCommand): void {
    const { source, target, write } = this.printers;
    // The decoder's printer may be in mid-line only because of garbage from a command that is being rewritten.
    if (item.offset < this.doneUntil || (item.ignored === 'mid-line' && source.midLine)) return;
    const place = placeIn(item, 0, meant.length);
    const bytes = item.buffer.subarray(item.start, item.start + meant.length);
    const ahead = this.context.ahead().subarray(Math.max(0, meant.length - item.length));
    if (!meant.resets && !meant.isRequest) this.begin(place);
    const step = { source, target, write, bytes, meant, taken: target.read(bytes), ahead };
    const ported = portCommand(step);
    const { alsoReplaces = 0 } = ported ?? {};
    this.settle(placeIn(place, 0, place.length + alsoReplaces), step, ported, item.ignored === 'range');
    this.doneUntil = endOf(place) + alsoReplaces;
    this.isAfterReset ||= meant.resets;
    if (alsoReplaces > 0) source.settings = { ...source.settings, ...ported?.leaves };
    else if (item.ignored !== 'wrong-mode') source.obey(meant, bytes);
    if (ported ?? (step.taken && !isForeign(step))) target.send(ported?.bytes ?? bytes);
  }

  /** Set-up commands that no symbol has followed have no effect to keep. */
  endJob(): void {
    const unused = this.preparations.takeSetUp();
    const [first] = unused;
    if (!first) return;
    const ported = { bytes: new Uint8Array(), how: 'no more, since no symbol follows it' };
    this.report(first, 'A symbol’s set-up', 'unsupported-command', ported, unused.map(removal));
  }

  private begin(place: Place): void {
    const { source, target } = this.printers;
    source.offset = target.offset = place.offset;
    if (!this.isAfterReset) return;
    this.isAfterReset = false;
    const bytes = keepWidth(this.printers);
    if (bytes.length === 0) return;
    target.send(bytes);
    const ported = { bytes, how: 'within a print area of its own width' };
    this.report(place, 'The job', 'ambiguous', ported, [insertion(place.offset, bytes)]);
  }

  private settle(place: Place, step: Step, ported: Rewrite | undefined, isOutOfRange: boolean): void {
    const { preparations } = this;
    const { meant, bytes, taken } = step;
    if (preparations.note(place, step, ported)) return;
    const isKept = ported !== undefined && isSame(ported.bytes, bytes);
    const spent = preparations.takeFor(step, isKept);
    if (!ported && isForeign(step)) {
      const nothing = { bytes: new Uint8Array(), how: 'no more, since this printer has nothing like it' };
      this.report(place, titleOf(meant), 'unsupported-command', nothing, [...spent, place].map(removal));
      this.reportLeft(place, titleOf(meant), meant.command.mnemonic, 'It is left out.');
    } else if (!ported) {
      // The target's own findings tell of a command that it does not take.
      if (taken) this.reportLeft(place, titleOf(meant), meant.command.mnemonic);
    } else if (!isKept || spent.length > 0) {
      const rule = taken ? 'ambiguous' : isOutOfRange ? 'range' : 'unsupported-command';
      const edits = [...spent.map(removal), ...(isKept ? [] : [replacement(place, ported.bytes)])];
      this.report(place, titleOf(meant), rule, ported, edits);
    }
    if (meant.resets || meant.actionType === 'cut') this.endJob();
  }

  private report(place: Place, what: string, rule: string, { bytes, how }: Rewrite, edits: Edit[]): void {
    const { name } = this.printers.target.profile;
    const usual =
      bytes.length > 0 ? 'in this printer’s own commands' : 'no more, since it is not needed here';
    const diagnosis: RuleDiagnosis = {
      rule,
      severity: 'error',
      message: `${what} does not work on ${name} as it stands.`,
      hint: `Send it ${how ?? usual}.`,
      subject: what,
      edits,
    };
    this.context.report(place, diagnosis);
  }

  private reportLeft(place: Place, what: string, subject: string, outcome = 'It is left as it is.'): void {
    const { source, target } = this.printers;
    if (source.profile === target.profile) return;
    this.context.report(place, {
      severity: 'warning',
      message: `${what} comes out differently on ${target.profile.name}, which has nothing that does the same.`,
      hint: `${outcome} Compare the paper of the two printers with "escpos-inspect render".`,
      subject,
    });
  }
}
