/** The keys and tokens that services mark as theirs. Each alternative has a bounded search or takes all that it scans. */

/** Prefixes that begin nothing else. */
const SURE =
  /(?:gh[pousr]_|github_pat_|gl(?:pat|dt|rt|ptt|oas|cbt|ft|ffct|imt|agent|soat)-|AIza|ya29\.|GOCSPX-|[sr]k_(?:live|test|prod)_|whsec_|xox[a-z][-.]|xapp-)[\w.-]{10,}/;

/** Prefixes that may also begin a name, as in `sk-spinner` and `hf_hub_download`. */
const LIKELY = [
  // Language models
  /sk[-_]|hf_|api_org_|gsk_|xai-|pplx-|r8_|nvapi-|csk-|fw_|pcsk_|lsv2_|tvly-/,
  // Clouds, hosts and databases
  /LTAI|1\/\/0|do[opr]_v1_|HRKU-|fo1_|nfp_|vc[pk]_|sbp_|sb_secret_|pscale_|dapi|hv[bsr]\.|dp\.(?:pt|st|sa|ct)\.|pul-|tskey-|sha256~|AGE-SECRET-KEY-/,
  // Registries, builds and monitors
  /npm_|pypi-|rubygems_|dckr_pat_|AKCp|GR1348941|ATBB|CCIPAT_|bkua_|sq[apu]_|sgp_|sntryu_|glsa_|NR(?:AK|II)-|dt0c01\.|phx_|PMAK-/,
  // Payments and shops
  /shp(?:at|ca|pa|ss)_|sq0(?:atp|csp)-|(?<![+/])EAA(?=\w{0,30}[g-z])|FLWSECK|EZ[AT]K|(?:shippo|duffel)_(?:live|test)_|access-(?:sandbox|production)-/,
  // Mail and tools for teams
  /SG\.|xkeysib-|re_\w{8}_|ntn_|secret_|lin_api_|figd_|pat-(?:na|eu)\d-|tfp_|CFPAT-|sl\.(?=[\w.-]{99})/,
];

/** What has to follow such a prefix: 20 characters or more, which are not all words. */
const RANDOM = /(?=[\w.-]{20})(?=[\w.-]{0,40}?(?:[^\W_]{20}|\d[A-Za-z]{1,9}\d|[a-z][A-Z]{2}))[\w.-]+/;

const WHOLE = [
  /A(?:[KSB]IA|CCA)[A-Z\d]{16}/,
  // In base64: Bedrock, Atlassian, Grafana, Fly, 1Password, Sentry
  /(?:ABSK|bedrock-api-key-|AT[AC]TT3|glc_|fm2_|ops_eyJ|sntrys_)[\w+/=-]{40,}/,
  // Twilio, Mailgun, Mailchimp, Airtable
  /(?:SK|key-)[a-f\d]{32}\b|[a-f\d]{32}-us\d\d?\b|pat\w{14}\.[a-f\d]{64}/,
  // Microsoft Entra, Terraform, Discord, Telegram
  /[\w.~-]{3}\dQ~[\w.~-]{31,}|\w{14}\.atlasv1\.[\w=-]+|[MNO][\w-]{23,27}\.[\w-]{6}\.[\w-]{27,}|(?:bot)?\d{5,16}:A[\w-]{34,}/,
  // Webhooks, whose address is their password
  /(?:hooks\.(?:slack|zapier)\.com|discord(?:app)?\.com\/api(?:\/v\d+)?\/webhooks(?=\/\d{4})|webhook\.office\.com)\/[\w/@-]+/,
];

const anyOf = (patterns: readonly RegExp[]): string => patterns.map(({ source }) => source).join('|');

export const apiKeyPattern = (): RegExp =>
  new RegExp(`(?<![A-Za-z\\d])(?:(?:${anyOf(LIKELY)})${RANDOM.source}|${anyOf([SURE, ...WHOLE])})`, 'g');
