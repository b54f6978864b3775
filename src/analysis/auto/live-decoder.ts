// The profile auto for traffic that cannot be read twice: it chooses from what comes before the first pause.
import type { Direction, Gap, LinkEvent, StreamInfo, Time } from '../../common/traffic.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { Backlog } from '../../sources/streams/backlog.js';
import type { Decoder } from '../decoder.js';
import type { Flushable } from '../idle-timer.js';
import type { AutoProfile } from './auto-profile.js';
import { Clues } from './clues.js';
import { choiceOf, describeChoice, surveyDecoder } from './survey.js';

const MAX_HELD = 1 << 20;

export class LiveAutoDecoder implements Flushable {
  private readonly clues: Clues;
  private readonly survey: Decoder;
  private readonly held = new Backlog({ left: MAX_HELD });
  private hasData = false;
  private decoder: Decoder | undefined;
  /** The profile that was last named in a notice. */
  private named: Profile | undefined;

  constructor(
    stream: StreamInfo,
    private readonly auto: AutoProfile,
    private readonly open: (profile: Profile) => Decoder,
    private readonly notice: (text: string) => void,
  ) {
    this.clues = new Clues(stream);
    this.survey = surveyDecoder(this.clues);
  }

  data(direction: Direction, bytes: Uint8Array, time: Time, wholeWrite: boolean): void {
    this.hasData = true;
    for (const sink of this.sinks) sink.data(direction, bytes, time, wholeWrite);
    if (this.held.cost > MAX_HELD) this.choose();
  }

  gap(direction: Direction, gap: Gap, time: Time): void {
    for (const sink of this.sinks) sink.gap(direction, gap, time);
  }

  event(event: LinkEvent, time: Time): void {
    for (const sink of this.sinks) sink.event(event, time);
    if (this.held.cost > MAX_HELD) this.choose();
  }

  flush(): void {
    if (this.hasData) this.choose().flush();
  }

  flushText(): void {
    this.decoder?.flushText();
  }

  end(): void {
    this.choose().end();
  }

  private get sinks() {
    return [this.survey, this.decoder ?? this.held];
  }

  private choose(): Decoder {
    const { clues, named } = this;
    const { id } = clues.stream;
    this.survey.flush();
    const choice = choiceOf(clues, this.auto);
    const { profile, reason } = choice;
    this.named = profile;
    if (!this.decoder) {
      this.notice(describeChoice(choice, [id]));
      this.held.release((this.decoder = this.open(profile)));
    } else if (profile !== named) {
      this.notice(
        `In stream ${id}, ${reason}. To read it as that, start again with --profile ${profile.name}.`,
      );
    }
    return this.decoder;
  }
}
