// The tokens that services mark as their own, to make leaks easy to find.

// prettier-ignore
const ISSUED_TOKENS: readonly RegExp[] = [
  /(?:AKIA|ASIA)[A-Z2-7]{16}\b/, // AWS
  /gh[pousr]_[A-Za-z\d]{36}|github_pat_\w{40}/,
  /gl(?:pat|dt|rt|ptt)-[\w-]{20}/, // GitLab
  /npm_[A-Za-z\d]{36}|pypi-AgE[\w-]{40}|rubygems_[a-f\d]{48}|dckr_pat_[\w-]{27}/,
  /xox[abprs]-\d[\w-]{20}|hooks\.slack\.com\/services\/T\w{8,12}\/B\w{8,12}\/\w{24}/,
  /discord(?:app)?\.com\/api\/webhooks\/\d{17,20}\/[\w-]{60}/,
  /[sr]k_live_[A-Za-z\d]{20}/, // Stripe
  /sk-(?:proj-|ant-|or-|svcacct-)[\w-]{30}|sk-[A-Za-z\d]{40}|gsk_[A-Za-z\d]{40}|hf_[A-Za-z]{34}/, // language models
  /SG\.[\w-]{22}\.[\w-]{43}/, // SendGrid
  /GOCSPX-[\w-]{28}|ya29\.[\w-]{50}/, // Google
  /hvs\.[\w-]{24}|atlasv1\.[\w-]{60}/, // HashiCorp
  /do[por]_v1_[a-f\d]{64}/, // DigitalOcean
  /shp(?:at|ca|pa|ss)_[a-f\d]{32}/, // Shopify
  /sbp_[a-f\d]{40}|sb_secret_[\w-]{30}/, // Supabase
  /sntry[su]_[\w+/]{60}/, // Sentry
];
const ISSUED_TOKEN = new RegExp(`\\b(?:${ISSUED_TOKENS.map(({ source }) => source).join('|')})`, 'g');
const MADE_UP = /example|your|fake|dummy|(.)\1{3}|12345|abcde/i;

export function holdsIssuedToken(text: string): boolean {
  for (const [token] of text.matchAll(ISSUED_TOKEN)) if (!MADE_UP.test(token)) return true;
  return false;
}
