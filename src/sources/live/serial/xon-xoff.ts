export const [XON, XOFF] = [0x11, 0x13];

export const isFlowControl = (bytes: Uint8Array): boolean =>
  bytes.every((byte) => byte === XON || byte === XOFF);
