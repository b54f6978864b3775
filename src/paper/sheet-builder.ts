// The paper of one job as it comes out, within limits that no stream can push.
import { grouped } from '../common/format.js';
import type { Model } from '../dissectors/spec/settings.js';
import { bottomOf, visiblePart } from '../printer/geometry.js';
import { isInk, type Mark, type Sheet } from './sheet.js';

/** 20 m at 203 dpi. */
const LONGEST_SHEET = 160_000;
const MAX_MARKS = 100_000;
/** Marks may lie on top of each other, so the length alone does not bound the work of drawing them. */
const MAX_LAYERS = 2;

export class SheetBuilder {
  /** Where the print head is. */
  y = 0;
  /** A limit was reached, and the rest of the job is left out. */
  isFull = false;
  /** The job asked for something to be printed, whatever came of it. */
  isUsed = false;
  private height = 0;
  private inkBottom = 0;
  /** Where the paper's width is a guess, a graphic page may show that it is wider. */
  private imageRight = 0;
  private covered = 0;
  private readonly marks: Mark[] = [];
  private readonly notices = new Set<string>();

  constructor(
    readonly stream: number,
    readonly job: number,
    readonly model: Model,
  ) {}

  add(mark: Mark): void {
    if (this.isFull) return;
    const part = visiblePart(mark);
    this.height = Math.max(this.height, bottomOf(part));
    if (isInk(mark)) this.inkBottom = Math.max(this.inkBottom, bottomOf(part));
    if (mark.kind === 'image') this.imageRight = Math.max(this.imageRight, part.x + part.width);
    this.covered += part.width * Math.min(part.height, LONGEST_SHEET);
    if (this.marks.push(mark) >= MAX_MARKS) this.stop(`${grouped(MAX_MARKS)} marks`);
    if (this.covered > MAX_LAYERS * LONGEST_SHEET * this.model.width) this.stop('too much overprinting');
  }

  feedTo(y: number): void {
    if (this.isFull) return;
    this.y = y;
    this.height = Math.max(this.height, y);
    if (y > LONGEST_SHEET) this.stop(`${Math.round((LONGEST_SHEET / this.model.dpi) * 0.0254)} m of paper`);
  }

  notice(text: string): void {
    if (!this.isFull) this.notices.add(text);
  }

  stop(after: string): void {
    this.notice(`The rest of the job is left out, after ${after}.`);
    this.isFull = true;
  }

  /** The sheet so far, with `more` marks that are not yet final. */
  sheet(more: readonly Mark[]): Sheet {
    const { stream, job, model, notices } = this;
    const marks = [...this.marks, ...more];
    // What was fed past the last cut is the next job's top margin.
    const cut = marks.findLast(({ kind }) => kind === 'cut');
    const end = cut && cut.y >= this.inkBottom ? cut.y + 1 : this.height;
    const height = Math.max(1, Math.min(end, LONGEST_SHEET));
    const width = Math.max(model.width, this.imageRight);
    return { stream, job, model, width, height, marks, notices: [...notices] };
  }
}
