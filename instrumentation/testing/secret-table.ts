/** What must be hidden and what must stay, model-labelled. Every secret is made up, and joined from parts. */
const fill = (length: number, from = 'Zq7Xw9Kp3Lm5Nv8Bc2Df4Gh6Jt1Ry0Us') => from.repeat(20).slice(0, length);
const hex = (length: number) => fill(length, '3fa91c07be5d2');
const list = (text: string) => text.trim().split(/\s+/);
const UUID = '3fa91c07-be5d-42c1-9a7e-5d23fa91c07b';

export const OPAQUE = fill(24);

/** Each ends with its secret part. */
export const TOKENS = [
  ...list(`
    sk- sk-proj- sk-svcacct- sk-ant-api03- sk-ant-admin01- hf_ api_org_ gsk_ xai- pplx- r8_ nvapi- csk- pcsk_ tvly-
    LTAI 1//0 HRKU-AA fo1_ nfp_ sb_secret_ pscale_pw_ pscale_tkn_ hvs. hvb. dp.pt. tskey-auth- sha256~ ya29. GOCSPX-
    gho_ ghs_ glrt- glagent- glsoat- GR1348941 pypi-AgEI dckr_pat_ AKCp ATBB CCIPAT_ glsa_ NRAK- dt0c01. phx_
    sk_prod_ whsec_ sq0atp- sq0csp- EAAA EAAM EZAK duffel_live_ xoxp- xapp-1- ntn_123 secret_ lin_api_ figd_ tfp_
    ABSK ATATT3 glc_ fm2_ ops_eyJ sntrys_ abc8Q~ 7312345678:AA https://api.telegram.org/bot7312345678:AA
    https://hooks.slack.com/services/T01/B02/ https://discord.com/api/webhooks/123456789012345678/
    https://acme.webhook.office.com/webhookb2/a-b@c-d/IncomingWebhook/ https://hooks.zapier.com/hooks/catch/1/
    AccountName=a;AccountKey= Server=db;Uid=me;Pwd= Endpoint=sb://a/;SharedAccessKeyName=root;SharedAccessKey=
    connect.sid=s%3A _gitlab_session= session: auth=me: STRIPE_KEY= //registry.test/:_authToken=
  `).map((prefix) => prefix + fill(44)),
  ...list(
    'sk-or-v1- lsv2_pt_ dop_v1_ sbp_ dapi pul- rubygems_ squ_ sntryu_ PMAK- shpat_ shpss_ xkeysib- SK key-',
  ).map((prefix) => prefix + hex(32)),
  ...list('pat-na1- access-production- HRKU-').map((prefix) => prefix + UUID),
  `hf_${fill(34, 'qwertyuiop')}`,
  `SG.${fill(22)}.${fill(43)}`,
  `re_${fill(8)}_${fill(24)}`,
  `sl.${fill(135)}`,
  `${hex(32)}-us14`,
  `pat${fill(14)}.${hex(64)}`,
  `${fill(14)}.atlasv1.${fill(64)}`,
  `M${fill(25)}.${fill(6)}.${fill(38)}`,
  `AGE-SECRET-${'KEY'}-1${fill(58).toUpperCase()}`,
  `ABSK${fill(120, 'Qm+9/k')}==`,
  `mongodb+srv://me:${fill(12)}@db`,
  `redis://:${fill(12)}@c`,
  `ssh://git:${fill(12)}@h`,
  `https://${fill(20)}@h`,
  `root:${fill(12)}@tcp(`,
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
  secretId secretAccessKey webhookSecret passwordResetUrl privKey masterKey sshKey mnemonic seedPhrase backupCodes
  code_verifier creds Proxy-Authorization creditCardExpiry usernameAndPassword nameToken token:refreshed
`);

/** Hidden when they hold what looks like a secret. */
export const DOUBTFUL_KEYS = list(`
  auth _auth x-auth basicAuth authHeader authKey authCode Authentication bearer session _session user_session
  aiohttp_session connect.sid sid csrf _csrf X-CSRF _xsrf accountKey Ocp-Apim-Subscription-Key licenseKey appKey
  SUPABASE_SERVICE_ROLE_KEY OPENAI_KEY consumer_key x-functions-key streamKey tokenId
`);

export const HARMLESS_KEYS = list(`
  tokenSymbol tokenAddress tokenName tokenDecimals tokenBalance tokenExpiresAt token_expires_in tokenEndpoint tokenURI
  cookieConsent cookiePolicy cookieName cookieDomain cookieMaxAge passwordStrength passwordPolicy passwordMinLength
  passwordChangedAt passwordError secretName secretArn secretKeyRef apiKeyName privateKeyPath authorizationUrl
  authorizationStatus credentialType creditCardBrand designTokens colorToken theme.tokens cancelToken numTokens
  tokensPerSecond authMethod authProvider sessionStart session:start auth.login publicKey cacheKey sortKey itemKey
  Idempotency-Key Sec-WebSocket-Key STRIPE_PUBLISHABLE_KEY renderPass bypass spin inside seed
`);

export const SECRET_FIELDS = [
  { auth: 'user:password' },
  { auth: 'hunter2' },
  { session: UUID },
  { csrf: 'aBcdEfgHijKaBcdEfgHijK' },
  ['auth', 'password', 'plain'],
  { pin: 4821 },
  { pinCode: '4821' },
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
