/** A full macro, run 255 times. */
const MAX_AT_ONCE = 1 << 19;
const EARNED_BY_A_BYTE = 128;

/**
 * A few bytes can run a macro hundreds of times, or print or erase a full page again. This keeps such work, counted
 * in bytes of macro and elements of a page, in proportion to the length of the stream.
 */
export class WorkLimit {
  private spent = 0;
  private offset = 0;

  /** Counts the work if there is room for it, at this offset of the stream. */
  allows(amount: number, offset: number): boolean {
    this.spent = Math.max(0, this.spent - (offset - this.offset) * EARNED_BY_A_BYTE);
    this.offset = offset;
    if (this.spent + amount > MAX_AT_ONCE) return false;
    this.spent += amount;
    return true;
  }
}
