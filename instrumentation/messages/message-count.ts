import { messageDigest } from './message-digest.ts';

/**
 * Numbers the messages that go one way along a connection that keeps their order. Each end has one, and both give a message
 * the same key. Those with one digest are counted apart from the rest, so a message that only one end has seen
 * throws off none that differs from it.
 */
export class MessageCount {
  readonly #name: string;
  readonly #counts = new Map<number, number>();
  readonly #doubted = new Set<number>();
  #isLost = false;

  constructor(name: string) {
    this.#name = name;
  }

  /** Counts a message. `key` is undefined where the two ends may have counted differently. */
  add(message: unknown): { key: string | undefined; takeBack(): void } {
    const digest = this.#digestOf(message);
    const count = (this.#counts.get(digest) ?? 0) + 1;
    this.#counts.set(digest, count);
    const isSure = !this.#isLost && !this.#doubted.has(digest);
    return {
      key: isSure ? `${this.#name}${digest}.${count}` : undefined,
      takeBack: () => void this.#counts.set(digest, count - 1),
    };
  }

  /** For a message that the other end may or may not count. */
  doubt(message: unknown): void {
    this.#doubted.add(this.#digestOf(message));
  }

  /** A message went by that could not be read, so no count can be trusted again. */
  lose(): void {
    this.#isLost = true;
  }

  #digestOf(message: unknown): number {
    try {
      return messageDigest(message);
    } catch {
      // What throws here cannot be cloned either, and is taken back.
      return 0;
    }
  }
}

export type MessageCounts = Readonly<Record<'sent' | 'received', MessageCount>>;

/** The counts for one end of the connection between an owner and its child: a worker, a thread or a process. */
export function countsAt(end: 'owner' | 'child', connectionId: string): MessageCounts {
  const toChild = new MessageCount(`${connectionId}>`);
  const toOwner = new MessageCount(`${connectionId}<`);
  return end === 'owner' ? { sent: toChild, received: toOwner } : { sent: toOwner, received: toChild };
}
