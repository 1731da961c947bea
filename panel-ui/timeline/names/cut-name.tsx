/** Shows `cut`, which the style sheet draws, while the text for screen readers and searches is the whole name. */
export function CutName({ name, cut }: { name: string; cut: string }) {
  if (cut === name) return <>{name}</>;
  return (
    <span class="cut-name" data-cut={cut}>
      <span class="unseen">{name}</span>
    </span>
  );
}
