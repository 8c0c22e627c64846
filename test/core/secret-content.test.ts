import assert from 'node:assert/strict';
import { CONTENT_BYTES, contentOf, isSecretContent } from '../doors/knowledge';
import { Random } from '../support/random';
import { PASSWORD, PEM, privateKey, publicKey, RANDOM, SECRET_FILES } from '../support/secrets';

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
    ['secrets.yml', `development:\n  secret_key_base: ${RANDOM}\n`],
    ['.env.dev', `APP_SECRET=${RANDOM}`],
    ['.env', `APP_KEY=base64:${RANDOM}=`],
    ['.env', 'export JWT_SECRET="kx8Pq2mZ" # note\r\n'],
    ['.env', 'DB_PASSWORD=hunter2'],
    ['.env', `DSN=me:${PASSWORD}@tcp(db:3306)/shop`],
    ['a.yaml', `db:\n  password:\n    ${PASSWORD}\n`],
    ['.env', 'DB_PASSWORD=Sup3r-S3cr3t-99'],
    ['notes.txt', `Shop\npassword:${PASSWORD}`],
    ['.env', 'DB_PASSWORD=Tulip.Otter42'],
    ['.env', 'DB_PASSWORD_PROD=hunter2'],
    ['.env', `DB_PASSWORD_SHOP=${PASSWORD}`],
    ['.env', 'DB_PASSWORD=correct-horse-battery-staple'],
    ['.env', 'DB_PASSWORD=Grüße-2024'],
    ['.env', `PASSWORD=\n# PASSWORD=${PASSWORD}`],
    ['.env', `A=1\r#DB_PASS=${PASSWORD}\r`],
    ['.npmrc', `;//registry.example.com/:_password=${PASSWORD}`],
    ['.env', `URL=https://a.example.com/hook?token=${PASSWORD}#top`],
    ['.env', `VITE_URL=https://me:${PASSWORD}@a.example.com`],
    ['.env', `BLOB=https://a.example.com/b?sv=2024&sig=${RANDOM}%3D`],
    ['.env', Buffer.concat([Buffer.from('A=1\n'), Buffer.from(`DB_PASS=${PASSWORD}\r\n`, 'utf16le')])],
    ['.env', `${BUNDLE.slice(0, 1500)}\n-----END CERTIFICATE-----\nDB_PASS=${PASSWORD}`],
    ['config', `[http "https://github.com/"]\n\textraheader = AUTHORIZATION: basic ${RANDOM}`],
    ...'DB_PASSWORD_PROD CANONICAL_DB_PASS PUBLIC_DB_PASSWORD API_KEY_2 OLD_TOKEN_V1 smtpPassword db.pwd X-Api-Key PASS SECRET_KEY_BASE STORAGE_KEY REPUBLIC_TOKEN PASSWORD_DB_USER PASSCODE'
      .split(' ')
      .map((name): [string, string] => ['.env', `${name}=${PASSWORD}`]),
  ],
  state: [['terraform.tfstate', '{ "resources": [\n { "type": "a" } ] }']],
  'weak password': [
    ['.env', 'POSTGRES_PASSWORD=porches'],
    ['.env', '# DB_PASSWORD=Sup3r-S3cr3t-99'],
  ],
  opaque: [
    ['.env', 'A=1\n'.repeat(CONTENT_BYTES / 4)],
    ['trust.jks', javaStore(2)],
  ],
  unclear: [
    ['.env', ''],
    ['.env', 'MODE=fast'],
    ['.env', `PORT=80\nPAYMENTS=${RANDOM}`],
    ['.env', 'E_PASSWORD=shop_db_password\nF_PASSWORD=password123\nG_TOKEN=valid-session-token-123'],
    ['.env', 'URL=postgres://postgres:postgres@localhost/a\nDB_PASSWORD=postgres'],
    [
      '.env',
      'TOKEN_EXPIRES=3600s\nKEY_FILE=./certs/a.key\nSSL_KEY=certs/a.key\nUSE_AUTH=true\nCOMMIT=3f9c1be07a5d48e2',
    ],
    ['.env', `PASSPORT_NUMBER=${RANDOM}\nBYPASS=${RANDOM}\nMONKEY=${RANDOM}\nAUTHOR=${RANDOM}\nAUTH0_CLIENT=${RANDOM}`],
    ['.env', `A=${'AKIA'}IOSFODNN7EXAMPLE\n# With a password: HOST:PORT:DATABASE:PASSWORD\nJWT_KEY=HS256`],
    ['a.json', JSON.stringify({ key: RANDOM, cacheKey: RANDOM, nextPageToken: RANDOM, 'js-tokens': '^4.0.0', b: 1 })],
    ['values.yaml', 'existingSecret: shop-postgres-exporter\ntoken: $slack-token\npass: routes/main\nreplicas: 1'],
    ['config.py', 'password = read_password_v2()\ntoken = other_token_2024\n'],
    ['a.sql', 'UPDATE sessions SET token = substr(token, 0, 32);'],
    ['server.key', 'x\n'],
    ['config.yml', 'headers:\n  idtoken: X-Proxy-IdP-IdToken\nport: a1'],
    ['.env', 'A_SECRET=very_long_string\nURL=postgres://shop_auth_admin:root@localhost:5432/shop\nMODE=a b'],
    ['.env', 'A_SECRET=super-duper-s3cret\nB_KEY=re_blah_blahBlah1\nC_TOKEN=MOCK_TOKEN_1a2b3c'],
    ['secrets.yaml', 'kind: ExternalSecret\nremoteRef:\n  key: k8s/prod/db-01'],
    ['nginx.conf', 'fastcgi_pass 127.0.0.1:9000;\nfastcgi_pass unix:/run/php8.sock;\nauth_request /oauth2/auth;'],
    ['main.tf', 'cluster_auth = var.cluster_auth_base64\nsecret = TheSecretThatYouGotFromAWS\npassword = Passw0rd!'],
    ['.env', 'RESET_PASSWORD_WITHIN=6.hours\nTOKEN_VALID=60*60*24*365\nSECRET_ROTATION=12h30m'],
    ['.env', `DB_PASSWORD=changeme\nPAYMENTS=${RANDOM}`],
    ['.npmrc', '//registry.example.com/:_authToken=${NPM_TOKEN}\nnot a setting'],
    ['terraform.tfstate', '{ "version": 4, "resources": [] }'],
  ],
  harmless: [
    ['.env', 'APP_SECRET=\nDB_PASSWORD=changeme\nA_TOKEN=<token>\nB_KEY=your-api-key-here\nC_SECRET=xxxxxxxxxxxx'],
    ['.env', '# Copy this.\nA_PASSWORD=${B}\nC_PASSWORD=$D\nG_SECRET=!ChangeMe!\nAPP_KEY=SomeRandomStringOf32Chars'],
    ['.env', 'PORT=3000\nNODE_ENV=development\nAPI_URL=http://localhost:9000\nFEATURE=true\r\n'],
    ['.env', `NEXT_PUBLIC_KEY=${RANDOM}\nVITE_API_KEY=${RANDOM}\nSTRIPE_PUBLISHABLE_KEY=${RANDOM}`],
    ['.env', `VITE_FIREBASE='{"apiKey":"${RANDOM}","a":1}'`],
    ['.env', `B_SECRET="encrypted:${RANDOM}"`],
    ['.env', 'DB_USER=shop\nDB_NAME=shop_dev\nDB_PASSWORD=changeme'],
    ['credentials.json', '{"title":"Your credentials","password":"Enter your password"}'],
    ['credentials.json', '{\n  "title": "Zugangsdaten",\n  "form": { "password": "Contraseña", "token": "令牌" }\n}'],
    ['credentials.json', '{"password":"\\u041f\\u0430\\u0440\\u043e\\u043b\\u044c","apiKey":"API key","ok":"OK"}'],
    ['credentials.yml', 'en:\n  credentials:\n    title: Your credentials\n    password: Password\n'],
    ['roots.pem', BUNDLE.slice(0, CONTENT_BYTES)],
    ['secrets.yaml', '{{ $aPassword := (and .Values.a1 .Values.b) }}\npassword: {{ .Values.password | b64enc }}'],
    ['secrets.yaml', 'apiVersion: v1\nkind: Secret\nmetadata:\n  name: shop\ndata:\n  password: {{ .Values.a }}'],
    ['secrets.yaml', `password: ENC[AES256_GCM,data:${RANDOM}]`],
    ['secrets.ejson', `{"api_key":"EJ[1:${RANDOM}]"}`],
    ['secrets.yaml', `kind: SealedSecret\nspec:\n  encryptedData:\n    password: AgB${RANDOM.repeat(20)}`],
    ['.env', 'JWT_SECRET_KEY=%kernel.project_dir%/config/jwt/private.pem'],
    ['secrets.yml', 'secret_key_base: <%= ENV["SECRET_KEY_BASE"] %>'],
    ['server.pem', publicKey.export({ type: 'spki', format: 'pem' })],
    ['server.key', '-----BEGIN PRIVATE KEY-----\n{{ key }}\n-----END PRIVATE KEY-----'],
  ],
};

describe("the start of a suspected secret's content", () => {
  for (const [expected, cases] of Object.entries(CASES)) {
    for (const [index, [name, content]] of cases.entries())
      it(`is ${expected}: ${name}, case ${index + 1}`, () =>
        assert.equal(contentOf(name, Buffer.from(content)), expected, String(content).slice(0, 200)));
  }

  for (const [path, content] of Object.entries(SECRET_FILES))
    it(`is a secret in ${path}`, () => assert.ok(isSecretContent(contentOf(path, Buffer.from(content)))));
});

describe('a generated password', () => {
  const [LOWER, DIGITS] = ['abcdefghijklmnopqrstuvwxyz', '0123456789'];
  const forms: [string, string, number][] = [
    ['hexadecimal digits', `${DIGITS}abcdef`, 32],
    ['Base64', `${LOWER}${LOWER.toUpperCase()}${DIGITS}+/`, 43],
    ["Django's key", `${LOWER}${DIGITS}!@#$%^&*(-_=+)`, 50],
    ["a password manager's", `${LOWER}${LOWER.toUpperCase()}${DIGITS}!@#$%^&*()-_=+`, 16],
  ];
  for (const [form, alphabet, length] of forms) {
    it(`is seldom mistaken for a template or a word: ${form}`, () => {
      const random = new Random(1);
      const values = random.times(1000, 1000, () =>
        random.times(length, length, () => random.pick([...alphabet])).join(''),
      );
      const missed = values.filter((value) => contentOf('.env', Buffer.from(`SECRET="${value}"`)) !== 'password');
      assert.ok(missed.length <= 2, missed.join(' '));
    });
  }
});
