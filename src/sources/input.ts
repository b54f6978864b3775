// This type is kept apart from the code that opens inputs, so that the library's types do not need Node's.
export type Input =
  | { path: string; follow?: boolean }
  | { stdin: true }
  | { hex: string }
  | { bytes: Uint8Array }
  | { chunks: AsyncIterable<Uint8Array> };
