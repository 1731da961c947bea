/** Found anywhere in a key, once its separators are gone. */
const LONG =
  /passw(or)?d|passphrase|passcode|apikey|(private|priv|access|signing|session|encryption|master|hmac|ssh)key|authori[sz]ation|credential|sess(ion)?id(?!le)|onetime(code|pass)|(verification|security|recovery|backup|mfa|2fa)code|codeverifier|mnemonic|(seed|recovery)phrase|cardn(um|o$)|ccnum|creditcard|socialsecurity|masterauth$|((?<![a-z\d])|db|user|admin|mail|smtp|redis|auth|require|store)(pass|pw)$/;

/** Takes off accents and other marks, so that `contraseña` is `contrasena` however it was typed. */
const withoutMarks = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '');

/**
 * "Password" in other languages, found anywhere in a key once its separators are gone. Chinese, Japanese and Korean put
 * a description last, with no space before it, so no letter may follow there, other than the first of "confirm".
 */
const PASSWORD = /* @__PURE__ */ new RegExp(
  /* @__PURE__ */ withoutMarks(
    'contrasena|^senha|motdepasse|passwort|kennwort|paroladordine|katasandi|matkhau|' +
      'парол|पासवर्ड|পাসওয়ার্ড|كلم[ةه](ال)?(مرور|سر)|(密[码碼]|パスワード|비밀번호)(?!(?!确|確|확)\\p{Lo})',
  ),
  'u',
);

/** Found only at the end of a word, since they begin harmless ones: `tokenizer`, `secretary`. */
const SHORT =
  /(secret|token|cookie|otp|cv[vc]|ssn|pwd|jwt|\b(?:creds|senha|sifre))s?(key|value|code|id|string|header|number)?(?![a-z])/;

/**
 * Last words that stand over a secret in one app, and over a state or a setting in the next. `clave` and those beside it
 * mean "password" in one language and are ordinary words too.
 */
const DOUBTFUL =
  /(auth|authentication|session|bearer|[cx]srf|\bsid|\bpin|\b(clave|parola?|mima|mdp)|(account|subscription|role|service|licen[cs]e|client|consumer|app|application|admin|shared|secure|stream|write|deploy|functions|aes) ?key|\btoken id)( ?(key|code|header|value|string))?$/;

/** `STRIPE_KEY`, as an environment has it. */
const VARIABLE = /^(?!.*(PUBLI|CACHE|STORAGE|PRIMARY|SORT|PARTITION))[A-Z\d_]+_(KEY|PASS|SALT)$/;

/** A last word that says something about a secret: `passwordStrength`, `secretName`, `tokenExpiresAt`. */
const DESCRIPTION =
  / (count|length|limit|size|name|label|title|placeholder|description|type|kind|format|version|status|error|strength|score|policy|policies|rule|requirement|consent|banner|preference|setting|option|domain|path|file|stdin|dir|arn|ref|endpoint|provider|issuer|method|mode|scope|symbol|address|decimal|balance|amount|price|supply|usage|budget|brand|at|date|time|timeout|ttl|age|lifetime|expiry|expiration|expires( in)?)(e?s)?$|token ?(type|usage)$|(token|authori[sz]ation) ur[il]$/;

/** The last word describes nothing in `tokensByName`, and is a secret itself in `creditCardExpiry`. */
const NO_DESCRIPTION = / (by|for|from|with|and|or|to) |card (exp|name)/;

/** The tokens of a language model, a design system, a parser or a cancellation. */
const OTHER_TOKEN =
  /(max|total|input|output|prompt|completion|cached|reasoning|num) ?tokens$|tokens ?(used|per .*)$|\b(design|theme|colou?r|style|spacing|css|syntax|semantic|cancel|cancellation|injection) tokens?$/;

/** Begins the name of a rule that hides only a value which looks like a secret. */
const IF_OPAQUE = 'opaque:';

/** What words and small numbers do not have: `user:password`, digits among letters, a jumble of cases, signs. */
const OPAQUE =
  /:(?! |\/\/)|[=+%$!@#*]|\d[A-Za-z]|[A-Za-z](\d\d|[A-Za-z]{5}\d)|\d{5}|[a-z]{16}|[A-Z]{16}|[a-z][A-Z][a-z]?[A-Z]/;

/** The values of `fetch`'s `credentials`, and the names of design tokens. */
const SETTING = /^(include|omit|same-origin|(--|(colors?|spacing|font|radius)[.-])[a-z][a-z.-]*\d{0,3})$/;

export const squash = (key: string): string =>
  withoutMarks(key)
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');

/** The name of the built-in rule that makes this key a secret's. `hidesValue` has the last word. */
export function secretKeyRule(whole: string): string | undefined {
  const key = whole.length > 400 ? `${whole.slice(0, 200)} ${whole.slice(-200)}` : whole;
  const squashed = squash(key);
  const words = withoutMarks(key)
    .replace(/([a-z])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3 $2$4')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();
  const found = PASSWORD.test(squashed)
    ? 'password'
    : (LONG.exec(squashed)?.[0] ?? (SHORT.exec(words) ?? SHORT.exec(squashed))?.[1]);
  if (found && words !== 'token id') {
    const isAbout = DESCRIPTION.test(words) && !NO_DESCRIPTION.test(words);
    return isAbout || OTHER_TOKEN.test(words) ? undefined : `key:${found}`;
  }
  const doubtful = DOUBTFUL.exec(words)?.[1] ?? VARIABLE.exec(key)?.[2];
  return doubtful && IF_OPAQUE + squash(doubtful);
}

export const isDoubtful = (rule: string): boolean => rule.startsWith(IF_OPAQUE);

/** Of two rules for one value, the one that hides more. */
export const stricter = (first: string | undefined, second: string | undefined): string | undefined =>
  !first || (second && isDoubtful(first)) ? second : first;

/** Whether a key's rule hides this value. A blank one tells that there was no secret, or that there was, and no more. */
export function hidesValue(rule: string, value: unknown): boolean {
  if (value == null || value === '' || typeof value === 'boolean') return false;
  const isText = typeof value === 'string';
  if (rule === 'opaque:pin') return (isText || typeof value === 'number') && /^\d{4,12}$/.test(String(value));
  if (isDoubtful(rule)) return isText && OPAQUE.test(value.slice(0, 200));
  return !(isText && /^key:(token|credential)$/.test(rule) && SETTING.test(value));
}
