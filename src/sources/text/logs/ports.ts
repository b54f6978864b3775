/** The two ways in which a serial log names the sender: by port, or by side of the cable. */
import { UserError } from '../../../common/errors.js';
import { quote, safeText } from '../../../common/format.js';
import type { Direction } from '../../../common/traffic.js';
import type { Capture } from '../../streams/capture.js';
import type { Channel } from '../../streams/channel.js';
import { setBounded } from '../../links/link.js';

const MAX_PORTS = 1024;

/** A monitor on the host names the port, and knows which way the data goes. */
export function portsOf(capture: Capture): (name: string) => Channel {
  const channels = new Map<string, Channel>();
  return (name) => {
    const label = safeText(name.slice(0, 80));
    const channel = channels.get(label) ?? capture.channel({ transport: 'serial', label, twoWay: true });
    setBounded(channels, label, channel, MAX_PORTS);
    return channel;
  };
}

/** A sniffer on the cable names two senders, and the traffic has to show which is the host. */
export class Senders {
  private readonly seen: string[] = [];
  private readonly names: [string, string] = ['the first side', 'the other side'];
  private opened: Channel | undefined;

  constructor(
    private readonly capture: Capture,
    private readonly label: string,
  ) {}

  get channel(): Channel {
    const { label, names } = this;
    return (this.opened ??= this.capture.soleChannel({
      transport: 'serial',
      label,
      twoWay: false,
      sides: { names },
    }));
  }

  directionOf(name: string, line: number): Direction {
    let index = this.seen.indexOf(name);
    if (index < 0) {
      index = this.seen.push(name) - 1;
      if (index > 1) {
        throw new UserError(
          `line ${line}: ${quote(name)} is a third sender. Log only the two sides of one cable.`,
        );
      }
      if (name) this.names[index] = quote(name);
      if (index === 1) this.channel.info.twoWay = true;
    }
    return index === 0 ? 'to-printer' : 'from-printer';
  }
}
