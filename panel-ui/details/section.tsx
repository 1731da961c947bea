import type { ComponentChildren } from 'preact';

export function Section({
  title,
  note,
  children,
}: {
  title: string;
  note?: string;
  children: ComponentChildren;
}) {
  return (
    <details class="details-section" aria-label={title} open>
      <summary>
        <span>{title}</span> <span class="muted">{note}</span>
      </summary>
      <div>{children}</div>
    </details>
  );
}
