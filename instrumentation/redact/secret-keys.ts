/** Found anywhere in a key, once its separators are gone. */
const LONG =
  /passw(or)?d|passphrase|passcode|apikey|(private|access|signing|session|encryption)key|authori[sz]ation|credential|sess(ion)?id(?!le)|onetime(code|pass)|(verification|security|recovery|mfa|2fa)code|cardn(um|o$)|ccnum|creditcard|socialsecurity|^pass$/;

/** Found only at the end of a word, since they begin harmless ones: `tokenizer`, `secretary`. */
const SHORT =
  /(secret|token|cookie|otp|cv[vc]|ssn|pwd|jwt)s?(key|value|code|id|string|header|number)?(?![a-z])/;

/** Figures about a secret, and the tokens that a language model counts. */
const MEASURE =
  /[^a-z](count|length|limit)$|(max|total|input|output|prompt|completion|cached|reasoning).?tokens$|token.?(type|usage)$|tokens.?used$/;

export const squash = (key: string): string => key.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** The name of the built-in rule that makes this key a secret's. */
export function secretKeyRule(whole: string): string | undefined {
  const key = whole.length > 400 ? `${whole.slice(0, 200)} ${whole.slice(-200)}` : whole;
  const squashed = squash(key);
  const words = key.replace(/([a-z])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3 $2$4').toLowerCase();
  const found = LONG.exec(squashed)?.[0] ?? (SHORT.exec(words) ?? SHORT.exec(squashed))?.[1];
  return found && !MEASURE.test(words) ? `key:${found}` : undefined;
}
