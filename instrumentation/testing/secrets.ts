/** Made-up secrets of real shapes, joined from parts so that no scanner takes this file for a leak. */
const filler = (length: number) => 'Zq7Xw9Kp3Lm5Nv8Bc2Df4Gh6Jt1Ry0Us'.repeat(9).slice(0, length);
const base64 = (text: string) => Buffer.from(text).toString('base64url');

/** `[rule, text, the part that must not survive]` */
export const SECRET_TEXTS = [
  ['jwt', `${base64('{"alg":"HS256","typ":"JWT"}')}.${base64('{"sub":"1234567890"}')}.${filler(43)}`],
  ['bearer', `Bearer ${filler(30)}`, filler(30)],
  ['basic', `Basic ${btoa('aladdin:opensesame')}`, btoa('aladdin:opensesame')],
  [
    'private-key',
    `-----BEGIN RSA ${'PRIVATE'} KEY-----\n${filler(64)}\n${filler(64)}\n-----END RSA PRIVATE KEY-----`,
    filler(64),
  ],
  ['url-credentials', `postgres://admin:${filler(12)}@localhost:5432/shop`, filler(12)],
  ['key:token', `http://localhost/cb?state=1&access_token=${filler(12)}&x=1`, filler(12)],
  ['url-parameter', `http://localhost/file?X-Amz-Signature=${filler(12)}`, filler(12)],
  ['card-number', '4111111111111111'],
  ['card-number', '5555 5555 5555 4444'],
  ['card-number', '3782-822463-10005'],
  ['email', 'first.last+tag@mail.example.com'],
  ['api-key', `AKIA${filler(16).toUpperCase()}`],
  ...['ghp_', 'github_pat_', 'glpat-', 'AIza', 'sk_live_', 'rk_test_', 'xoxb-', 'npm_'].map((prefix) => [
    'api-key',
    prefix + filler(36),
  ]),
].map(([rule, text, secret = text]) => ({ rule: rule!, text: text!, secret: secret! }));

export const SECRET_KEYS = [
  'password',
  'passwd',
  'pass phrase',
  'client secret',
  'secret key',
  'token',
  'access token',
  'api key',
  'x api key',
  'authorization',
  'cookie',
  'set cookie',
  'session id',
  'credentials',
  'private key',
  'one time code',
  'otp',
  'otp code',
  'card number',
  'cvv',
  'ssn',
];

const capital = (word: string) => word[0]!.toUpperCase() + word.slice(1);

export const SPELLINGS: ((words: string[]) => string)[] = [
  ([first, ...rest]) => first + rest.map(capital).join(''),
  (words) => words.map(capital).join(''),
  (words) => words.map(capital).join('-'),
  (words) => words.join('_'),
  (words) => words.join('_').toUpperCase(),
  (words) => words.join('').toUpperCase(),
  (words) => words.join(''),
  (words) => `user${words.map(capital).join('')}2`,
];
