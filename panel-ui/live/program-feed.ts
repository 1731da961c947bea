import { signal } from '@preact/signals';
import type { FeedMessage } from '../../trace/wire/live-messages.ts';
import { type Link, Recording } from '../../trace/wire/recording.ts';
import { rest } from '../state/rest.ts';
import type { CommandClient } from './command-client.ts';
import type { Program, ProgramStatus } from './program.ts';
import { ReceivedSites } from './received-sites.ts';

const READER = 'viewer';
/** The command resolves sites, so no line's URL decides anything here. */
const LINE_URL = 'file:///';
const RETRY_MS = 1000;
const REST_EVERY_MS = 50;

/** Fills a recording from the command's feed, and comes back to it until the program has ended. */
export class ProgramFeed implements Program {
  readonly command = signal<string | undefined>(undefined);
  readonly status = signal<ProgramStatus>({ kind: 'connecting' });
  readonly #sites = new ReceivedSites();
  readonly recording = new Recording(READER, this.#sites.resolve);
  readonly #client: CommandClient;
  readonly #links = new Map<number, Link>();
  #position = 0;

  constructor(client: CommandClient) {
    this.#client = client;
  }

  async follow(): Promise<void> {
    const { recording } = this;
    // The command passes these on to every context, so they are sent on this line alone.
    const controls = recording.open(LINE_URL, (command) => {
      if (command.type === 'mute' || command.type === 'trap') this.#client.send(command);
    });
    for (;;) {
      // However the connection fails, the remedy is the same.
      await this.#read().catch(() => {});
      this.#sites.giveUp();
      if (this.status.value.kind === 'ended') return controls.close();
      this.status.value = { kind: 'reconnecting' };
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }

  async #read(): Promise<void> {
    const lines = await this.#client.openFeed(this.#position);
    this.status.value = { kind: 'running' };
    this.#client.send({ reader: READER, type: 'mute', ...this.recording.preferences });
    let rested = performance.now();
    for await (const [number, message] of lines) {
      this.#position = number;
      this.#take(message);
      if (message.type === 'ended') return;
      if (performance.now() - rested < REST_EVERY_MS) continue;
      await rest();
      rested = performance.now();
    }
  }

  #take(message: FeedMessage): void {
    switch (message.type) {
      case 'started':
        this.command.value = message.command;
        break;
      case 'batch':
        this.#linkOf(message.line).receive(message.text);
        break;
      case 'left':
        this.#links.get(message.line)?.close(message.time);
        this.#links.delete(message.line);
        break;
      case 'site':
        this.#sites.tell(message.key, message.resolution);
        break;
      case 'settled':
        this.#sites.giveUp();
        break;
      case 'ended':
        this.status.value = { kind: 'ended', end: message.end };
        break;
    }
  }

  #linkOf(line: number): Link {
    const link = this.#links.get(line) ?? this.recording.open(LINE_URL, () => {});
    this.#links.set(line, link);
    return link;
  }
}
