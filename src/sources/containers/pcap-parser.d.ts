declare module 'pcap-parser' {
  import type { EventEmitter } from 'node:events';

  export interface GlobalHeader {
    linkLayerType: number;
  }

  export interface PacketHeader {
    timestampSeconds: number;
    timestampMicroseconds: number;
    capturedLength: number;
    originalLength: number;
  }

  export type Parser = EventEmitter<{
    globalHeader: [GlobalHeader];
    packetHeader: [PacketHeader];
    packetData: [Buffer];
    error: [Error];
  }>;

  export function parse(input: EventEmitter & { pause(): void; resume(): void }): Parser;
}
