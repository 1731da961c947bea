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

/** It reads as a word, so only its place can give it away. */
export const PLAIN = 'plainword';

/** Commands as lists of arguments. A `_` stands for a space inside an argument, and `PW` for the secret. */
const commands = (text: string) =>
  text
    .trim()
    .split(/\s*\n\s*/)
    .map((line) => line.split(' ').map((word) => word.replaceAll('_', ' ').replace('PW', PLAIN)));

export const SECRET_COMMAND_LINES = commands(`
  curl -u ann:PW http://localhost
  curl -sSu ann:PW
  curl -uann:PW
  curl --user=ann:PW
  curl --proxy-user ann:PW
  docker exec web curl -u ann:PW
  tool --password PW
  tool --password=PW
  tool --token PW
  tool --client-secret two_PW
  keytool -storepass PW
  /usr/bin/mysqldump -u root -pPW shop
  redis-cli -p 6379 -a PW ping
  redis-cli auth ann PW
  redis-server --requirepass PW
  sshpass -p PW ssh host
  sshpass -p a,b"c]PW ssh host
  mongosh -p PW
  docker login -u ann -p PW
  curl -H Authorization:_Token_PW
  docker run -e DBPASSWORD=PW postgres
  sh -c cd_/_&&_mysql_-pPW
  sh -c tool_--password_"two_PW"
`);

export const SECRET_REDIS_COMMANDS = commands(`
  AUTH PW
  AUTH ann PW
  AUTH ann two_PW
  AUTH :PW
  HELLO 3 AUTH ann PW SETNAME app
  hello 3 auth ann PW
  MIGRATE host 6379 key 0 500 AUTH PW
  migrate host 6379 key 0 500 auth2 ann PW KEYS a
  CONFIG SET requirepass PW
  config set maxmemory 1 masterauth PW
  ACL SETUSER ann on >other >PW ~*
  acl setuser ann <PW
`);

export const SECRET_PROTOCOL_LINES = [
  `USER ann\r\nPASS ${PLAIN}\r\n`,
  `AUTH PLAIN ${PLAIN}\r\n`,
  `a001 LOGIN "ann" "${PLAIN}"\r\n`,
  `AUTH ann ${PLAIN}42`,
];

export const HARMLESS_COMMANDS = commands(`
  serve -p 8080
  node login.js -p 8080
  mkdir -p dir
  ls -a dir
  git push -u origin main:main
  docker run -u 1000:1000 -p 80:80 nginx
  docker run --user node:node app
  docker run --name mongo -p 27017:27017 mongo
  docker login --password-stdin registry
  tool -u 1000:1000
  tool --token-file path --max-tokens 100
  mysql -u root -p shop -P 3306
  mysql shop && mkdir -pv dir
  redis-cli -u redis://localhost:6379 GET key
  GET key
  HELLO 3 SETNAME app
  CONFIG SET maxmemory 100mb
  ACL SETUSER ann on ~*
  AUTH TLS
`);

export const HARMLESS_SENTENCES = [
  'AUTH failed for this user',
  'auth error: timed out',
  'auth took 12ms',
  'requirePassword was called',
  'ERR AUTH <password> called without any password configured',
  'Use --token to sign in',
  '250-AUTH PLAIN LOGIN\r\n',
  '{"type":"AUTH","user":"ann42"}',
  '密码错误：请重试',
];

/** The word for password. A space is where a key may have any separator. */
export const PASSWORD_WORDS =
  `密码, 密碼, 用户密码, पासवर्ड, contraseña, contrasena, nueva contraseña, mot de passe,
  كلمة المرور, كلمة السر, পাসওয়ার্ড, senha, senha atual, пароль, новый пароль, kata sandi, passwort,
  kennwort, パスワード, パスワード確認, 비밀번호, şifre, sifre, parola d'ordine, mật khẩu, mat khau`.split(
    /,\s+/,
  );

/** They mean password and something else, or resemble a word that does. */
export const DOUBTFUL_WORDS = list('clave parola parol mima mdp');
export const LOOKALIKE_WORDS = list(`
  desenhar resenha chosenHandler şifreli isIfRequired parolaChiave enclave 密码强度 パスワード変更日 contraseñaLength
`);
