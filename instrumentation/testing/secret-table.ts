/** What must be hidden and what must stay, model-labelled. Every secret is made up, and joined from parts. */
const fill = (length: number, from = 'Zq7Xw9Kp3Lm5Nv8Bc2Df4Gh6Jt1Ry0Us') => from.repeat(20).slice(0, length);
const hex = (length: number) => fill(length, '3fa91c07be5d2');
const list = (text: string) => text.trim().split(/\s+/);
const UUID = '3fa91c07-be5d-42c1-9a7e-5d23fa91c07b';

export const OPAQUE = fill(24);

/** Each ends with its secret part. */
export const TOKENS = [
  ...list(`
    sk- sk-proj- sk-svcacct- sk-ant-api03- sk-ant-admin01- hf_ gsk_ xai- pplx- 
    1//0 sb_secret_ hvs. hvb. ya29. GOCSPX-
    gho_ ghs_ glrt- pypi-AgEI dckr_pat_ 
    sk_prod_ whsec_ sq0atp- sq0csp- EAAA EAAM xoxp- xapp-1- ntn_123 secret_ 
    ABSK ATATT3 abc8Q~ 7312345678:AA https://api.telegram.org/bot7312345678:AA
    https://hooks.slack.com/services/T01/B02/ https://discord.com/api/webhooks/123456789012345678/
    https://acme.webhook.office.com/webhookb2/a-b@c-d/IncomingWebhook/ 
    AccountName=a;AccountKey= Server=db;Uid=me;Pwd= Endpoint=sb://a/;SharedAccessKeyName=root;SharedAccessKey=
    connect.sid=s%3A _gitlab_session= session: auth=me: STRIPE_KEY= //registry.test/:_authToken=
  `).map((prefix) => prefix + fill(44)),
  ...list('sk-or-v1- dop_v1_ sbp_ rubygems_ shpat_ shpss_ SK key-').map((prefix) => prefix + hex(32)),
  `hf_${fill(34, 'qwertyuiop')}`,
  `SG.${fill(22)}.${fill(43)}`,
  `M${fill(25)}.${fill(6)}.${fill(38)}`,
  `ABSK${fill(120, 'Qm+9/k')}==`,
  `mongodb+srv://me:${fill(12)}@db`,
  `redis://:${fill(12)}@c`,
  `ssh://git:${fill(12)}@h`,
  `https://${fill(20)}@h`,
];

export const HARMLESS_TEXTS = [
  ...list(`
    git@github.com:acme/shop.git ssh://git@example.com/acme/shop git+ssh://git@example.com:acme/shop.git
    ssh://deploy@build.example.com:22/srv sk-spinner-double-bounce-large hf_hub_download_with_retries
    npm_package_devDependencies_typescript secret_santa_participants_list pypi-publish-release-workflow-v2
    dapibus-ac-facilisis-in-egestas auth:login:failed session:start session:42 auth/loginSucceeded
    https://auth.example.com:8443/login https://discord.com/channels/123456789012345678 bpmn:SequenceFlow
    pk_live_${fill(24)} re_${fill(24)} cus_${fill(14)} 0x${hex(40)} ${UUID} sha512-${fill(86)}==
    {"auth":{"user":"ann"},"session":"active"} {"credentials":"include"} tokenSymbol=ETH&cookieConsent=all
    {"value":"dark","name":"session"}
  `),
  'auth: required',
  'Session: expired after 30 minutes',
  `-----BEGIN PUBLIC KEY-----\n${fill(64)}\n-----END PUBLIC KEY-----`,
];

/** Hidden whatever they hold. */
export const SURE_KEYS = list(`
  tokenValue tokenForUser tokensByName tokenForAddress passwordConfirm passwordHash passwordField newPassword
  cookieHeader cookies refreshToken id_token XSRF-TOKEN csrfmiddlewaretoken PHPSESSID mysql_pwd DB_PASS smtpPass
  secretId secretAccessKey webhookSecret passwordResetUrl privKey masterKey mnemonic seedPhrase backupCodes
  creds Proxy-Authorization creditCardExpiry usernameAndPassword nameToken token:refreshed
`);

/** Hidden when they hold what looks like a secret. */
export const DOUBTFUL_KEYS = list(`
  auth _auth x-auth basicAuth authHeader authKey authCode Authentication bearer session _session user_session
  aiohttp_session connect.sid sid csrf _csrf X-CSRF _xsrf accountKey Ocp-Apim-Subscription-Key licenseKey appKey
  SUPABASE_SERVICE_ROLE_KEY OPENAI_KEY tokenId
`);

export const HARMLESS_KEYS = list(`
  tokenSymbol tokenAddress tokenName tokenDecimals tokenBalance tokenExpiresAt token_expires_in tokenEndpoint tokenURI
  cookieConsent cookiePolicy cookieName cookieDomain cookieMaxAge passwordStrength passwordPolicy passwordMinLength
  passwordChangedAt passwordError secretName secretKeyRef apiKeyName privateKeyPath authorizationUrl
  authorizationStatus credentialType designTokens colorToken theme.tokens cancelToken numTokens
  authMethod authProvider sessionStart session:start auth.login publicKey cacheKey sortKey itemKey
  Idempotency-Key Sec-WebSocket-Key STRIPE_PUBLISHABLE_KEY renderPass bypass spin inside seed
`);

export const SECRET_FIELDS = [
  { auth: 'user:password' },
  { auth: 'hunter2' },
  { session: UUID },
  { csrf: 'aBcdEfgHijKaBcdEfgHijK' },
  ['auth', 'password', 'plain'],
  { pinCode: '482193' },
  { token: 'abc.def.ghi' },
  { credentials: 'include me' },
  { name: 'auth', type: 'password', value: 'plain' },
];

export const HARMLESS_FIELDS = [
  { auth: { user: 'ann', isLoggedIn: true } },
  { session: { id: 7, cart: ['tea'] } },
  ...list('required oauth2 signedIn LOGGED_OUT api-key /login').map((auth) => ({ auth })),
  { session: 'Keynote: the year 2026' },
  { session: 3 },
  { pin: 13 },
  { tokenId: 4821 },
  { token: 'color.primary.500' },
  { token: '--space-lg' },
  { credentials: 'same-origin' },
];
