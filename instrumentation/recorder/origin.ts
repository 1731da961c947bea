/** Only `followAsync` imports this. */
import { MAX_HOPS } from '../../trace/wire/protocol.ts';
import { idsOf } from './keep-publish.ts';
import { recorder } from './recorder.ts';
import type { Chain, Delivery, Origin } from './records.ts';

/**
 * Where chains are cut. Work that goes on for ever, such as polling, has to stop being owed to what began it. So from
 * a first delivery or interaction, causes are followed for `MAX_HOPS` asynchronous steps in a row, which ends a timer
 * whose publish sets the next, and for `MAX_PUBLISHES` asynchronous publishes in all, which ends an interval or a loop.
 * The next publish has no cause and no interaction, and begins a new chain. An endless ping-pong between two events
 * thus shows as chains of 25 rounds or more.
 */
const MAX_PUBLISHES = 1000;

export function nextHop(chain: Chain | undefined): Chain {
  return { hops: (chain?.hops ?? 0) + 1, shared: chain?.shared ?? { publishes: 0 } };
}

export function unlessCut(origin: Origin | undefined): Origin | undefined {
  const chain = origin?.chain;
  const isCut = chain !== undefined && (chain.hops > MAX_HOPS || chain.shared.publishes >= MAX_PUBLISHES);
  return isCut ? undefined : origin;
}

export function originOf(delivery: Delivery): Origin {
  const { interaction, chain } = delivery.publish;
  return { cause: idsOf(delivery) ?? delivery, interaction, chain: nextHop(chain) };
}

/** What work that is started now inherits. `recorder.inherited` gives it back when that work runs. */
export function currentOrigin(): Origin | undefined {
  const origin = recordedOrigin();
  return recorder.ownership ? recorder.ownership.originNow(origin) : origin;
}

function recordedOrigin(): Origin | undefined {
  const { running, interactions } = recorder;
  if (running) return originOf(running);
  const inherited = recorder.inherited?.();
  if (inherited) return inherited;
  const interaction = interactions.current;
  return interaction && { interaction, chain: nextHop(undefined) };
}
