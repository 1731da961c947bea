/** Call it while handling a click or a key. Resolves to whether the text was copied. */
export async function copyText(text: string): Promise<boolean> {
  // DevTools' permissions policy may refuse its panels `navigator.clipboard`, and a page on plain HTTP has none.
  const fill = (event: ClipboardEvent) => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  window.addEventListener('copy', fill, true);
  const copied = document.execCommand('copy');
  window.removeEventListener('copy', fill, true);
  if (copied) return true;
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
