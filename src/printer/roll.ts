// The paper as it passes the print head.
import { type PrintElement, hasInk } from './elements.js';
import type { PrintedLine, PrinterListener } from './events.js';
import { bottomOf, moved } from './geometry.js';

export class Roll {
  /** Where the print head is, from the top of the job. */
  y = 0;
  /** The lowest ink since the last cut. */
  lastInk: PrintElement | undefined = undefined;
  /** Where the last graphic page since then ends. The printer feeds that much past the cutter before it cuts. */
  pageEnd = -Infinity;
  /** Where the last band ends that a feed may count from the top of: see `Profile.bandHeight`. */
  bandEnd = -1;

  constructor(private readonly listener: PrinterListener) {}

  print(line: PrintedLine): void {
    let lowest = this.lastInk;
    for (const element of line.elements)
      if ((!lowest || bottomOf(element) >= bottomOf(lowest)) && hasInk(element)) lowest = element;
    this.lastInk = lowest;
    this.listener.printed?.(line);
  }

  feed(dots: number): void {
    if (dots === 0) return;
    this.y = Math.max(0, this.y + dots);
    this.listener.fed?.(dots, this.y);
  }

  /** Places are measured from the head's present position from now on. */
  beginJob(): void {
    this.lastInk &&= moved(this.lastInk, 0, -this.y);
    this.y = 0;
    this.pageEnd = -Infinity;
    this.bandEnd = -1;
  }
}
