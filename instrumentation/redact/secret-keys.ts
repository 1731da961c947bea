/** Found anywhere in a key, once its separators are gone. */
const LONG =
  /passw(or)?d|passphrase|passcode|apikey|(private|access|signing|encryption)key|authori[sz]ation|credential|sess(ion)?id|onetime(code|pass)|(verification|security|recovery|mfa|2fa)code|cardn(um|o$)|ccnum|creditcard|socialsecurity|^pass$/;

/** Found only at the end of a word, since they begin harmless ones: `tokenizer`, `secretary`. */
const SHORT = /(secret|token|cookie|otp|cv[vc]|ssn|pwd|jwt)s?(?![a-z])/;

export const squash = (key: string): string => key.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** The name of the built-in rule that makes this key a secret's, or an empty string. */
export function secretKeyRule(whole: string): string {
  const key = whole.length > 400 ? `${whole.slice(0, 200)} ${whole.slice(-200)}` : whole;
  const squashed = squash(key);
  const words = key.replace(/([a-z])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3 $2$4').toLowerCase();
  const found = LONG.exec(squashed)?.[0] ?? (SHORT.exec(words) ?? SHORT.exec(squashed))?.[1];
  return found ? `key:${found}` : '';
}
