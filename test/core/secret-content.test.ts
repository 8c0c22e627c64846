// Keys and tokens are made when the test runs, so that no scanner takes this file for a leak.
import assert from 'node:assert/strict';
import { generateKeyPairSync } from 'node:crypto';
import { CONTENT_BYTES, contentOf } from '../../src/problems/secrets/content';

const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const PEM = privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
const RANDOM = 'q7Zr2Lk9Vb4Nm8Tc1Hs6Wd3Fy5Gp0Ju2Ae7K';
const BUNDLE = `-----BEGIN CERTIFICATE-----\n${RANDOM.repeat(40)}\n-----END CERTIFICATE-----\n`.repeat(50);
const javaStore = (tag: number) => Buffer.from(`feedfeed00000002000000010000000${tag}`, 'hex');

const CASES: Record<string, [string, string | Buffer][]> = {
  'issued token': [
    ['.env', `VITE_GITHUB=${'ghp'}_${RANDOM}`],
    ['.env', `# OLD=${'AKIA'}Q7ZR2LK4VB4NM6TC`],
  ],
  'private key': [
    ['server.key', PEM],
    ['server.key', privateKey.export({ type: 'sec1', format: 'der' })],
    ['server.key', privateKey.export({ type: 'pkcs8', format: 'der' })],
    ['key.pem', privateKey.export({ type: 'sec1', format: 'pem', cipher: 'aes-128-cbc', passphrase: 'a' })],
    ['service-account.json', JSON.stringify({ private_key: PEM })],
    ['secrets.yaml', `data:\n  tls.key: ${Buffer.from(PEM).toString('base64')}`],
    ['server.key', privateKey.export({ type: 'pkcs8', format: 'der', cipher: 'aes-128-cbc', passphrase: 'a' })],
    ['release.jks', javaStore(1)],
    ['all.pem', PEM + BUNDLE],
  ],
  password: [
    ['.env', 'PORT=1\nDB_PASSWORD=tulip-otter-4471\n'],
    ['.env', Buffer.from('\ufeffDB_PASS=tulip-otter-4471\r\n', 'utf16le')],
    ['.env', '\ufeffSECRET = tulip-otter-4471'],
    ['.env', 'MONGO_URI=mongodb+srv://shop:tulip4471@cluster0.invalid/db'],
    ['.env', 'MAIL_PASS=qzrk vbnm tchs wdfy'],
    ['.env', 'DB_PASSWORD=!tulip#Otter9'],
    ['.env', 'DB_PASSWORD=Tulip@123'],
    ['.env', 'DB=Server=a;User Id=b;Password=tulip4471;Encrypt=true'],
    ['.env', `VITE_API_SECRET=${RANDOM}`],
    ['.env.development', 'DB_PASSWORD=tulip-otter-4471'],
    ['client_secret.json', JSON.stringify({ web: { client_id: 'a', clientSecret: RANDOM } })],
    ['credentials', `[default]\naws_secret_access_key = ${RANDOM}`],
    ['credentials.xml', `<a><user>b</user><password>${RANDOM}</password></a>`],
    ['.env', `JWT_SECRET=${RANDOM}\nDB_PASSWORD=tulip-otter-4471`],
    ['.env.development', `FCM_SERVER_KEY=${RANDOM}`],
    ['master.key', '3f9c1be07a5d48e2b6c09d71f4a8e523'],
    ['.netrc', 'machine a login b password tulip4471'],
    ['.pgpass', 'a:5432:b:c:tulip4471'],
  ],
  'signing key': [
    ['secrets.yml', `test:\n  a: 1\n\nproduction:\n  secret_key_base: ${RANDOM}`],
    ['.env', `APP_KEY=base64:${RANDOM}=`],
    ['.env', 'export JWT_SECRET="kx8Pq2mZ" # note\r\n'],
  ],
  state: [['terraform.tfstate', '{ "resources": [\n { "type": "a" } ] }']],
  'weak password': [['.env', 'POSTGRES_PASSWORD=porches']],
  unclear: [
    ['.env', 'A=1\n'.repeat(CONTENT_BYTES / 4)],
    ['trust.jks', javaStore(2)],
  ],
  nothing: [
    ['.env', ''],
    ['.env', 'APP_SECRET=\nDB_PASSWORD=changeme\nA_TOKEN=<token>\nB_KEY=your-api-key-here\nC_SECRET=xxxxxxxxxxxx'],
    [
      '.env',
      'A_PASSWORD=${B}\nC_PASSWORD=$D\nE_PASSWORD=shop_db_password\nF_PASSWORD=password123\nG_SECRET=!ChangeMe!',
    ],
    ['.env', 'URL=postgres://postgres:postgres@localhost/a\nB=mysql://app:${PASSWORD}@db/a'],
    [
      '.env',
      `NEXT_PUBLIC_KEY=${RANDOM}\nVITE_FIREBASE='{"apiKey":"${RANDOM}","a":1}'\nSTRIPE_PUBLISHABLE_KEY=${RANDOM}`,
    ],
    [
      '.env',
      'TOKEN_EXPIRES=3600s\nKEY_FILE=./certs/a.key\nSSL_KEY=certs/a.key\nUSE_AUTH=true\nCOMMIT=3f9c1be07a5d48e2',
    ],
    ['.env', 'PASSWORD=\nHOST=db.internal.invalid:5432\n# PASSWORD=tulip-otter-4471'],
    ['.env', `A=${'AKIA'}IOSFODNN7EXAMPLE\nB_SECRET="encrypted:${RANDOM}"`],
    ['secrets.yml', `development:\n  secret_key_base: ${RANDOM}\n\ntest:\n  token: ${RANDOM}\n`],
    ['.env.dev', `APP_SECRET=${RANDOM}`],
    ['.env', `APP_ENV=dev\nJWT_PASSPHRASE=${RANDOM}`],
    ['roots.pem', BUNDLE.slice(0, CONTENT_BYTES)],
    ['secrets.yaml', '{{ $aPassword := (and .Values.a1 .Values.b) }}\npassword: {{ .Values.password | b64enc }}'],
    ['secrets.yaml', `password: ENC[AES256_GCM,data:${RANDOM}]`],
    ['secrets.yml', 'secret_key_base: <%= ENV["SECRET_KEY_BASE"] %>'],
    ['server.pem', publicKey.export({ type: 'spki', format: 'pem' })],
    ['server.key', '-----BEGIN PRIVATE KEY-----\n{{ key }}\n-----END PRIVATE KEY-----'],
    ['terraform.tfstate', '{ "resources": [] }'],
  ],
};

describe("the start of a suspected secret's content", () => {
  for (const [expected, cases] of Object.entries(CASES)) {
    for (const [index, [name, content]] of cases.entries())
      it(`is ${expected}: ${name}, case ${index + 1}`, () =>
        assert.equal(contentOf(name, Buffer.from(content)), expected));
  }
});
