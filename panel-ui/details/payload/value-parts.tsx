import { Icon } from '../../widgets/icon.tsx';
import type { Part } from './describe-value.ts';

export function ValueParts({ parts }: { parts: readonly Part[] }) {
  return (
    <>
      {parts.map(({ text, tone, hint }, index) => (
        <span key={index} class={`token-${tone}`} title={hint}>
          {tone === 'redacted' && <Icon name="lock" />}
          {text}
        </span>
      ))}
    </>
  );
}
