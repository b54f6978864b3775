// What a printer cannot put on one line. No manual says what it prints then, so the paper shows the line as it was meant.
import type { CommandItem } from '../../decoder/items.js';
import { titleOf } from '../../decoder/describe/command.js';
import { isAnyPrinter, type Profile } from '../../dissectors/spec/profile.js';
import type { Action } from '../../dissectors/spec/actions.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { hasInk, type PrintElement, type TextElement } from '../../printer/elements.js';
import type { PrintedLine } from '../../printer/events.js';
import type { CheckContext, RuleDiagnosis } from '../check.js';
import { nameOfElement } from '../support/elements.js';
import { restOfJob } from '../support/job-end.js';
import { Repeats } from '../support/repeats.js';

const isText = (element: PrintElement): element is TextElement =>
  element.kind === 'text' && !element.isGarbage && hasInk(element);

function findMixture(
  elements: readonly PrintElement[],
  limits: NonNullable<Profile['oneToALine']>,
): { element: PrintElement; what: string } | undefined {
  const [first, ...others] = elements.filter(isText);
  if (!first) return undefined;
  for (const [key, name] of limits) {
    const element = others.find(({ settings }) => settings[key] !== first.settings[key]);
    if (element) return { element, what: `two ${name}` };
  }
  for (const element of elements)
    if (element.source.kind === 'command' && element.source.parsed.command.ownLine)
      return { element, what: `text and ${titleOf(element.source.parsed)}` };
  return undefined;
}

/** A listener for printed lines, or nothing for a printer that has no such limits. */
export function watchMixedLines(context: CheckContext): ((line: PrintedLine) => void) | undefined {
  const limits = context.profile.oneToALine;
  if (!limits) return undefined;
  const repeats = new Repeats(context);
  // A line of text in a few styles is most of a receipt, so the values that matter are gathered once for each style.
  const styles = new WeakMap<Settings, string>();
  function styleOf(element: PrintElement | undefined): string | undefined {
    if (element?.kind !== 'text') return undefined;
    const { settings } = element;
    let style = styles.get(settings);
    if (!style) styles.set(settings, (style = JSON.stringify(limits?.map(([key]) => settings[key]))));
    return style;
  }
  return ({ elements, kind }) => {
    if (elements.length < 2 || kind === 'page' || kind === 'block' || repeats.isFull) return;
    const first = styleOf(elements[0]);
    if (elements.every((element) => styleOf(element) === first)) return;
    const mixture = findMixture(elements, limits);
    if (!mixture) return;
    const { element, what } = mixture;
    repeats.report(element.source, {
      severity: 'warning',
      subject: `${what} on a line`,
      message: `This line has ${what}, which the printer cannot put on one line. It may not print ${nameOfElement(element)} as it was meant.`,
      hint: 'End the line with LF (0a) before the change, or print the whole line one way.',
    });
  };
}

/** For the command that begins a row of barcodes. */
export function diagnoseTextInRow(
  item: CommandItem,
  { step }: Action<'barcodeRow'>,
  context: CheckContext,
): RuleDiagnosis | undefined {
  if (step !== 'begin' || isAnyPrinter(item.profile)) return undefined;
  for (const { at, length, parsed } of restOfJob(item, context)) {
    if (parsed?.actionType === 'barcodeRow') break;
    if (parsed) continue;
    return {
      severity: 'warning',
      subject: 'text in a row of barcodes',
      message:
        'Text comes inside a row of barcodes, where the printer takes none. What it prints then is not defined.',
      hint: 'Send the text before the row begins, or after it ends.',
      at: item.length + at,
      length,
    };
  }
  return undefined;
}
