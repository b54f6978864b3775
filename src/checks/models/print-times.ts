// How long the printer takes over what it prints, from its events and the profile's speeds.
import { endOf, type Place } from '../../decoder/items.js';
import { strideOf } from '../../dissectors/spec/actions.js';
import type { Throughput } from '../../dissectors/spec/profile.js';
import type { Model } from '../../dissectors/spec/settings.js';
import type { ImageElement } from '../../printer/elements.js';
import type { PrintedLine } from '../../printer/events.js';
import type { Step } from './receive-buffer.js';

const MM_AN_INCH = 25.4;

export class PrintTimes {
  /** The offset after the item in hand. */
  itemEnd = 0;
  /** Where the text of a line that has just wrapped ended. */
  private wrappedAt: number | undefined;
  /** The rows of pictures that have been timed, and that the next feed moves past. */
  private timedDots = 0;

  constructor(
    private readonly throughput: Throughput,
    private readonly model: Model,
    private readonly add: (step: Step) => void,
  ) {}

  readonly take = (item: Place): void => {
    this.itemEnd = endOf(item);
  };

  readonly printed = ({ elements, kind }: PrintedLine): void => {
    const last = elements.at(-1);
    if (kind === 'wrapped' && last?.kind === 'text' && last.buffer === last.source.buffer)
      this.wrappedAt = last.source.offset + last.start + last.length - last.source.start;
    const picture = elements.find((element) => element.kind === 'image');
    if (picture) this.printPicture(picture, kind);
  };

  readonly fed = (dots: number): void => {
    const seconds = this.secondsFor(Math.abs(dots) - this.timedDots, this.throughput.speed);
    if (seconds > 0) this.add({ offset: this.wrappedAt ?? this.itemEnd, seconds });
    this.timedDots = 0;
    this.wrappedAt = undefined;
  };

  /** A head heats only so many dots at once, so a narrower picture is faster. */
  private printPicture(
    { bitmap, width, height, source, stored }: ImageElement,
    kind: PrintedLine['kind'],
  ): void {
    const { speed, imageSpeed = speed } = this.throughput;
    const share = Math.min(1, width / this.model.width);
    const seconds = this.secondsFor(height, Math.min(speed, imageSpeed / share));
    const stride = strideOf(bitmap);
    // A raster is printed a row at a time, as it is read.
    const isRaster =
      kind === 'block' && !stored && bitmap.layout === 'rows' && bitmap.data.length < source.length;
    const rows = isRaster ? Math.max(1, Math.floor(bitmap.data.length / Math.max(1, stride))) : 1;
    for (let left = rows - 1; left >= 0; left--)
      this.add({ offset: this.itemEnd - left * stride, seconds: seconds / rows });
    this.timedDots = height;
  }

  private secondsFor(dots: number, speed: number): number {
    return (dots * MM_AN_INCH) / this.model.dpi / speed;
  }
}
