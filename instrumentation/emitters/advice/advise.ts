import { recorder } from '../../recorder/recorder.ts';

const MAX_ADVICE = 5;

/** Adds a note to the panel and the summary, which says what tracing cannot see and which line fixes that. */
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
