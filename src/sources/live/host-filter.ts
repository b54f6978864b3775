/** Changes what a host sends on one connection, on its way to the printer. */
export interface HostFilter {
  /** Takes the host's next bytes. It may hold a bounded number of them back for a bounded time. */
  write(bytes: Buffer): void;
  /** The host has finished. Resolves when everything has been passed on. */
  end(): Promise<void>;
  /** Passes on at once, and unchanged, whatever is held back. Nothing more is written or passed on after it. */
  abort(): void;
  readonly isHolding: boolean;
}

/** `forward` takes the bytes for the printer, in order. */
export type HostFilterFactory = (forward: (bytes: Buffer) => void) => HostFilter;

export const unfiltered: HostFilterFactory = (forward) => ({
  write: forward,
  end: () => Promise.resolve(),
  abort: () => undefined,
  isHolding: false,
});
