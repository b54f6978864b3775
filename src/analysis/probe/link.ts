/** What a probe needs of the line to a printer. Times are in seconds. */
export interface ProbeLink {
  /** The last two are device files. */
  readonly kind: 'network' | 'serial' | 'device' | 'one-way';
  /** The other end has closed the link, or it has broken. */
  readonly isClosed: boolean;
  /** Flow control has kept something that was written from leaving. */
  readonly isHeld: boolean;
  now(): number;
  write(bytes: Uint8Array): void;
  /** Resolves with the next bytes that come, or with none once `seconds` have passed or the link is closed. */
  read(seconds: number): Promise<Uint8Array | undefined>;
}
