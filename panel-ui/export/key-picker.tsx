import type { Signal } from '@preact/signals';
import { useEffect, useState } from 'preact/hooks';
import { gatherKeys, type PayloadKey } from '../../trace/export/payload-keys.ts';
import type { PublishRecord } from '../../trace/store/records.ts';
import { formatCount } from '../../trace/text/format.ts';
import { describeValue } from '../details/payload/describe-value.ts';
import { preview } from '../details/payload/payload-rows.ts';
import { TimeSlicer } from '../state/time-slicer.ts';
import { afterRest } from '../state/waits.ts';

const SHOWN = 200;

function* findKeys(publishes: readonly PublishRecord[]): Generator<void, PayloadKey[]> {
  const keys = new Map<string, PayloadKey>();
  for (const { payload } of publishes) {
    gatherKeys(payload, keys);
    yield;
  }
  return [...keys.values()].sort((a, b) => (a.key.toLowerCase() < b.key.toLowerCase() ? -1 : 1));
}

const exampleText = (value: unknown): string =>
  value === undefined
    ? 'already redacted'
    : preview(describeValue(value))
        .map(({ text }) => text)
        .join('')
        .slice(0, 200);

/** The distinct payload keys, each with a value, to look through and to hide. */
export function KeyPicker({
  publishes,
  hidden,
}: {
  publishes: readonly PublishRecord[];
  hidden: Signal<ReadonlySet<string>>;
}) {
  const [keys, setKeys] = useState<PayloadKey[] | null>(null);
  const [search, setSearch] = useState('');
  useEffect(() => {
    const slicer = new TimeSlicer({ sliceMs: 10, betweenSlices: afterRest });
    setKeys(null);
    slicer.run(findKeys(publishes), (found) => setKeys(found));
    return () => slicer.cancel();
  }, [publishes]);

  const toggle = (key: string) => {
    const next = new Set(hidden.value);
    if (!next.delete(key)) next.add(key);
    hidden.value = next;
  };
  const matching = keys?.filter(({ key }) => key.toLowerCase().includes(search.trim().toLowerCase())) ?? [];
  return (
    <div class="key-picker" role="group" aria-label="Payload keys to hide">
      <div>
        <span>Payload keys to hide {hidden.value.size > 0 && `(${formatCount(hidden.value.size)})`}</span>
        <input
          type="text"
          aria-label="Find a key"
          placeholder="Find a key"
          onInput={(event) => setSearch(event.currentTarget.value)}
          onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
        />
      </div>
      <ul aria-busy={!keys}>
        {matching.slice(0, SHOWN).map(({ key, count, example }) => (
          <li key={key}>
            <label class="check">
              <input
                type="checkbox"
                aria-label={`Hide ${key}`}
                disabled={example === undefined}
                checked={example === undefined || hidden.value.has(key)}
                onChange={() => toggle(key)}
              />
              <span class="clip token-key">{key}</span>
              <span class="clip muted key-example">{exampleText(example)}</span>
              <span class="muted">×{formatCount(count)}</span>
            </label>
          </li>
        ))}
        {matching.length > SHOWN && (
          <li class="muted">{formatCount(matching.length - SHOWN)} more: search for them.</li>
        )}
        {matching.length === 0 && <li class="muted">{keys ? 'No keys.' : 'Looking…'}</li>}
      </ul>
    </div>
  );
}
