/** The keys and tokens that services mark as theirs. Each alternative has a bounded search or takes all that it scans. */

/** Prefixes that begin nothing else. */
const SURE =
  /(?:gh[pousr]_|github_pat_|gl(?:pat|dt|rt|ptt|oas|cbt)-|AIza|ya29\.|GOCSPX-|[sr]k_(?:live|test|prod)_|whsec_|xox[a-z][-.]|xapp-)[\w.-]{10,}/;

/** Prefixes that may also begin a name, as in `sk-spinner` and `hf_hub_download`. */
const LIKELY = [
  // Language models
  /sk[-_]|hf_|gsk_|xai-|pplx-/,
  // Clouds, hosts and databases
  /1\/\/0|do[opr]_v1_|sbp_|sb_secret_|hv[bsr]\./,
  // Package registries
  /npm_|pypi-|rubygems_|dckr_pat_/,
  // Payments and shops
  /shp\w\w_|sq0\w{3}-|(?<![+/])EAA(?=\w{0,30}[g-z])/,
  // Mail and tools for teams
  /SG\.|ntn_|secret_/,
];

/** What has to follow such a prefix: 20 characters or more, which are not all words. */
const RANDOM = /(?=[\w.-]{20})(?=[\w.-]{0,40}?(?:[^\W_]{20}|\d[A-Za-z]{1,9}\d|[a-z][A-Z]{2}))[\w.-]+/;

const WHOLE = [
  /A[KS]IA[A-Z\d]{16}/,
  // In base64: Bedrock, Atlassian
  /(?:ABSK|ATATT3)[\w+/=-]{40,}/,
  // Twilio, Mailgun
  /(?:SK|key-)[a-f\d]{32}\b/,
  // Microsoft Entra, Discord, Telegram
  /[\w.~-]{3}\dQ~[\w.~-]{31,}|[MNO][\w-]{23,27}\.[\w-]{6}\.[\w-]{27,}|(?:bot)?\d{5,16}:A[\w-]{34,}/,
  // Webhooks, whose address is their password
  /(?:hooks\.slack\.com|discord(?:app)?\.com\/api\/webhooks(?=\/\d{4})|webhook\.office\.com)\/[\w/@-]+/,
];

const anyOf = (patterns: readonly RegExp[]): string => patterns.map(({ source }) => source).join('|');

export const apiKeyPattern = (): RegExp =>
  new RegExp(`(?<![A-Za-z\\d])(?:(?:${anyOf(LIKELY)})${RANDOM.source}|${anyOf([SURE, ...WHOLE])})`, 'g');
