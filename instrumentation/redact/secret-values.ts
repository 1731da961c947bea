import { apiKeyPattern } from './api-keys.ts';

/**
 * Secrets that give themselves away. Every pattern is linear: it starts at a literal or at the edge of a sequence of
 * its own characters, so no character is scanned more than a few times. Those for secrets that can be longer
 * than the text examined also accept the end of that text.
 */
export interface Pattern {
  readonly rule: string;
  readonly pattern: RegExp;
  /** Text without this is not searched. */
  readonly needs?: string;
  /** Has the last word on a match. */
  readonly confirm?: (match: string) => boolean;
}

/** Where a secret lies in a text, and the rule that found it. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly rule: string;
}

/** The issuers' prefixes with their lengths, then the Luhn check. Timestamps begin with 1, which no issuer does. */
export function isCardNumber(text: string): boolean {
  const digits = text.replace(/[ -]/g, '');
  if (!/^((4\d|5[1-5]|2[2-7]|6[025]|35)\d{14}|3[47]\d{13}|3[0689]\d{12})$/.test(digits)) return false;
  let sum = 0;
  for (let place = 0; place < digits.length; place++) {
    const digit = Number(digits[digits.length - 1 - place]);
    const weighted = place % 2 === 1 ? digit * 2 : digit;
    sum += weighted > 9 ? weighted - 9 : weighted;
  }
  return sum % 10 === 0;
}

function isBasicCredential(text: string): boolean {
  try {
    return /^[^\p{Cc}]*:/u.test(atob(text.slice(0, 400).replace(/(?<=^(.{4})+).{0,3}$/, '')));
  } catch {
    return false;
  }
}

export const SECRET_VALUES: readonly Pattern[] = [
  { rule: 'jwt', needs: 'eyJ', pattern: /(?<![A-Za-z\d])eyJ[\w-]{8,}(?:\.[\w-]*){0,4}/g },
  { rule: 'bearer', needs: ' ', pattern: /(?<=\bbearer {1,4})[\w.~+/=%-]{6,}/gi },
  { rule: 'basic', needs: ' ', pattern: /(?<=\bbasic {1,4})[a-z\d+/]{4,}=*/gi, confirm: isBasicCredential },
  {
    rule: 'private-key',
    needs: '-----',
    pattern: /-----BEGIN(?! (?:[A-Z]{1,9} )?PUBLIC)[A-Z\d ]{0,30}KEY[^]*?(?:-----END[A-Z\d ]{0,40}-*|$)/g,
  },
  {
    rule: 'url-credentials',
    needs: '/',
    pattern:
      /(?<=:\\?\/\\?\/)(?!(?:git|(?<=ssh:\/\/)[\w.-]+)@[^\s/@]*(?![^\s/]))(?:[^\s/?#"]+(?=@)|[^\s/?#"]{300,}$)/g,
  },
  // MySQL's addresses in Go's form, which have no scheme.
  { rule: 'url-credentials', needs: '@tcp(', pattern: /(?<![^\s"])[^\s"]+(?=@tcp\()/g },
  // The line that signs in to a server of FTP, POP, SMTP or IMAP.
  {
    rule: 'argument',
    needs: '\r\n',
    pattern: /(?<=^(?:PASS|AUTH|\w{1,9} (?:LOGIN|AUTHENTICATE)) ).+(?=\r\n(?![^]))/gm,
  },
  { rule: 'api-key', pattern: /* @__PURE__ */ apiKeyPattern() },
  {
    rule: 'card-number',
    pattern:
      /(?<![A-Za-z\d]|\d[.-])(?:\d{14,16}|\d{4}([ -])(?:\d{4}\1\d{4}\1\d{4}|\d{6}\1\d{4,5}))(?![A-Za-z\d]|-\d)/g,
    confirm: isCardNumber,
  },
  {
    rule: 'email',
    needs: '@',
    pattern:
      /(?<![\w.+\x80-\u1fff-]|ssh:\/\/)(?!git@)[\w.+\x80-\u1fff-]+@(?!\dx\.|\d+\.\d+\.\d)(?:[a-z\d\x80-\u1fff-]+\.)+[a-z\x80-\u1fff]{2,}/gi,
  },
];
