import { recorder } from '../../recorder/recorder.ts';

const MAX_ADVICE = 5;

/** Has the panel and the summary tell the user what tracing cannot see, and the line that mends it. */
export function advise(text: string): void {
  const { settings, stream } = recorder;
  if (settings.advice.includes(text) || settings.advice.length >= MAX_ADVICE) return;
  settings.advice = [...settings.advice, text];
  stream.announceSettings();
}

export function withdrawAdvice(text: string): void {
  const { settings, stream } = recorder;
  settings.advice = settings.advice.filter((each) => each !== text);
  stream.announceSettings();
}
