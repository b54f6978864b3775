// What a model's firmware is reported to do with bytes that are legal.
import type { Command } from './command.js';
import type { Values } from './fields.js';
import { includes, ranges } from './ranges.js';

/**
 * `ignored`: the command is dropped whole. `prints-parameters`: its first two bytes are dropped, and the rest is
 * normal data. `prints-command`: only its first byte is dropped. `resets-code-page`: it is carried out, and the code
 * page goes back to that of power-on.
 */
export const QUIRK_EFFECTS = ['ignored', 'prints-parameters', 'prints-command', 'resets-code-page'] as const;
export type QuirkEffect = (typeof QUIRK_EFFECTS)[number];

/** One value, values and ranges as in `'0-2,48'`, or every multiple of a number. */
export type Condition = number | string | { readonly multipleOf: number };

/** A quirk as a built-in profile and a user's JSON file both write it. */
export interface Quirk {
  /** A mnemonic, or words of the names of commands: "GS v 0", "PDF417". */
  readonly command: string;
  /** By the names of parameters. All must hold. */
  readonly when?: Readonly<Record<string, Condition>>;
  /** What the firmware does, where the printer model can follow it. */
  readonly effect?: QuirkEffect;
  /** What the firmware does, in words that follow "The printer". */
  readonly symptom?: string;
  /** A sentence. */
  readonly workaround?: string;
  readonly source: string;
}

const meets = (value: number | undefined, condition: Condition): boolean =>
  value !== undefined &&
  (typeof condition === 'object' ? value % condition.multipleOf === 0 : includes(ranges(condition), value));

/** The quirk that these parameters set off. */
export const quirkOf = ({ quirks }: Command, values: Values): Quirk | undefined =>
  quirks?.find(({ when = {} }) =>
    Object.entries(when).every(([name, condition]) => meets(values[name], condition)),
  );

export const dropsCommand = (quirk: Quirk | undefined): boolean =>
  quirk?.effect !== undefined && quirk.effect !== 'resets-code-page';

/** `y is a multiple of 48`, or nothing for a quirk that always shows. */
export const describeConditions = ({ when = {} }: Quirk): string =>
  Object.entries(when)
    .map(([name, condition]) =>
      typeof condition === 'object'
        ? `${name} is a multiple of ${condition.multipleOf}`
        : `${name} is ${condition}`,
    )
    .join(' and ');

const EFFECTS: Readonly<Record<QuirkEffect, string>> = {
  ignored: 'ignores it',
  'prints-parameters': 'drops it and prints its parameters',
  'prints-command': 'drops its first byte and prints the rest',
  'resets-code-page': 'goes back to its first code page',
};

/** What the firmware does, to follow "The printer". */
export const describeEffect = ({ symptom, effect }: Quirk): string =>
  symptom ?? (effect ? EFFECTS[effect] : 'mishandles it');
