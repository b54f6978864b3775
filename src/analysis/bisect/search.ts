// One bisection from start to end: which trials are sent, and what their answers add up to.
import { createHash } from 'node:crypto';
import { plural } from '../../common/format.js';
import type { Additions } from './additions.js';
import { narrow, type Oracle } from './narrow.js';
import type { Part } from './parts.js';
import type { SplitJob, Trial } from './trial.js';

/** Whether the fault showed. */
export type Verdict = 'yes' | 'no' | 'unsure' | 'again' | 'quit';

export interface Tester {
  /** Sends the trial, and finds out what came of it. */
  run(trial: Trial): Promise<Verdict>;
  notice(text: string): void;
}

export interface Result {
  /** `always-shown`: no trial was free of the fault. `erratic`: the same jobs keep getting other answers. */
  readonly outcome: 'found' | 'quit' | 'not-shown' | 'unsure' | 'always-shown' | 'erratic';
  /** The smallest trial that showed the fault. */
  readonly smallest: Trial | undefined;
  readonly trials: number;
}

interface Answer {
  readonly trial: Trial;
  readonly verdict: Verdict;
}

const MOST_RETRACTIONS = 3;

const FALLBACKS: readonly (readonly [Additions, string])[] = [
  ['label', ''],
  ['reset', 'the label and the feed'],
  ['none', 'the reset and anything else added'],
];

/** Unwinds the search. After a retraction it starts again, and the answers so far take it back at no cost. */
class Interruption extends Error {
  constructor(readonly why: 'quit' | 'retraction') {
    super(why);
  }
}

class Search {
  trials = 0;
  /** By the hash of a trial's bytes, so that no job is sent twice by chance. */
  private readonly answers = new Map<string, Answer>();
  private readonly repeated = new Set<string>();
  private readonly said = new Set<string>();

  constructor(
    private readonly job: SplitJob,
    private readonly tester: Tester,
  ) {}

  /** Of the trials that showed the fault with some of the job. */
  get smallest(): Trial | undefined {
    const shown = this.trialsWith('yes').filter(({ parts }) => parts.length > 0);
    return shown.sort((a, b) => a.parts.length - b.parts.length || a.bytes.length - b.bytes.length)[0];
  }

  async run(): Promise<Omit<Result, 'trials'>> {
    let doubt: string | undefined;
    for (const [additions, dropped] of FALLBACKS) {
      const whole = this.keyOf(this.job.parts, additions);
      if (doubt && !this.answers.has(whole)) this.say(`${doubt}, so the search goes on without ${dropped}.`);
      doubt = 'The whole job did not show the fault, but what is added to each trial might hide it';
      if (!(await this.shows(this.job.parts, additions))) continue;
      const parts = await narrow(this.job.parts, this.oracle(additions));
      doubt = 'What is added to each trial shows the fault by itself';
      if (parts.length > 0) return this.conclude(this.job.keep(parts), additions);
    }
    return { outcome: this.trialsWith('unsure').length > 0 ? 'unsure' : 'not-shown', smallest: undefined };
  }

  private async conclude(parts: Part[], additions: Additions): Promise<Omit<Result, 'trials'>> {
    const isPlain = additions === 'label' && (await this.shows(parts, 'reset'));
    if (additions === 'label' && !isPlain) {
      await this.repeat(this.answers.get(this.keyOf(parts, additions))?.trial);
      this.say('The fault did not show without the label and the feed, so they are part of the result.');
    }
    const smallest = this.answers.get(this.keyOf(parts, isPlain ? 'reset' : additions))?.trial;
    const unsure = this.trialsWith('unsure').length;
    if (unsure)
      this.say(`${plural(unsure, 'trial')} had no verdict, so a smaller job may show the fault too.`);
    const contrary = this.trialsWith('no').find(
      (trial) => trial.additions === additions && holds(trial, parts),
    );
    if (contrary && smallest)
      this.say(
        `Two answers contradict each other: trial ${contrary.number} held all of trial ${smallest.number} and did not show the fault. ` +
          'One answer was wrong, the fault comes and goes, or another command hides it.',
      );
    return {
      outcome: this.trialsWith('yes').length < this.answers.size ? 'found' : 'always-shown',
      smallest,
    };
  }

  private oracle(additions: Additions): Oracle {
    let latest = this.job.parts;
    return {
      shows: async (wanted) => {
        const parts = this.job.keep(wanted);
        const isShown = await this.shows(parts, additions);
        if (isShown) latest = parts;
        return isShown;
      },
      doubt: () => this.repeat(this.answers.get(this.keyOf(latest, additions))?.trial),
      needsMany: () =>
        this.say(
          'The fault needs many commands together, as when a buffer overflows. Going on takes up to two trials for each that is left.',
        ),
    };
  }

  private async shows(parts: readonly Part[], additions: Additions): Promise<boolean> {
    if (parts.length === 0 && additions === 'none') return false;
    const key = this.keyOf(parts, additions);
    const answer = this.answers.get(key) ?? (await this.send(parts, additions));
    this.answers.set(key, answer);
    return answer.verdict === 'yes';
  }

  /** Sends a trial that showed the fault once more. */
  private async repeat(first: Trial | undefined): Promise<void> {
    const key = first && this.keyOf(first.parts, first.additions);
    if (!key || this.repeated.has(key)) return;
    this.repeated.add(key);
    const second = await this.send(first.parts, first.additions);
    if (second.verdict !== 'no') return;
    this.answers.set(key, second);
    this.say(
      `Two answers contradict each other: trial ${first.number} showed the fault, and trial ${second.trial.number} was the same job and did not. It now counts as a no.`,
    );
    throw new Interruption('retraction');
  }

  private async send(parts: readonly Part[], additions: Additions): Promise<Answer> {
    for (;;) {
      const trial = this.job.trialOf(parts, additions, ++this.trials);
      const verdict = await this.tester.run(trial);
      if (verdict === 'quit') throw new Interruption('quit');
      if (verdict !== 'again') return { trial, verdict };
    }
  }

  private keyOf(parts: readonly Part[], additions: Additions): string {
    // The number in a label makes no other job.
    const isLabelled = additions === 'label';
    const { bytes } = this.job.trialOf(parts, isLabelled ? 'none' : additions, 0);
    return `${isLabelled} ${createHash('sha256').update(bytes).digest('hex')}`;
  }

  private trialsWith(wanted: Verdict): Trial[] {
    return [...this.answers.values()].filter(({ verdict }) => verdict === wanted).map(({ trial }) => trial);
  }

  private say(text: string): void {
    if (!this.said.has(text)) this.tester.notice(text);
    this.said.add(text);
  }
}

/** Whether the trial has these parts, with no other between them. */
function holds(trial: Trial, parts: readonly Part[]): boolean {
  const start = trial.parts.findIndex((part) => part === parts[0]);
  return start >= 0 && parts.every((part, at) => trial.parts[start + at] === part);
}

export async function bisect(job: SplitJob, tester: Tester): Promise<Result> {
  const search = new Search(job, tester);
  let outcome: Result['outcome'] = 'erratic';
  for (let retractions = 0; outcome !== 'quit' && retractions < MOST_RETRACTIONS; retractions++) {
    try {
      return { ...(await search.run()), trials: search.trials };
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      if (error.why === 'quit') outcome = 'quit';
    }
  }
  return { outcome, smallest: search.smallest, trials: search.trials };
}
