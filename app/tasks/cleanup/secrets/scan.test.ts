import { createHash, generateKeyPairSync } from 'node:crypto';
import { expect, test } from 'vitest';
import { ask } from '../../../../e2e/repos/ask';
import { clean } from '../../../../e2e/repos/clean';
import { fileWith } from '../../../../e2e/repos/command';
import { openSession } from '../../../../e2e/repos/engine';
import { TestRepo } from '../../../../e2e/repos/test-repo';
import { secretsInLine } from './firmware-secrets';
import { knownTokens } from './known-tokens';

// Made here, so that this file holds nothing that looks like a real secret.
const noise = (seed: string, length: number) =>
  createHash('sha512').update(seed).digest('base64').replace(/\W/g, 'q').slice(0, length);
const pem = () =>
  generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
const bytes = Array.from(Buffer.from(noise('aes', 16)), (byte) => `0x${byte.toString(16)}`).join(', ');

test.each([
  ['#define WIFI_PASSWORD "Tr0ub4dor"', 'Password'],
  ['CONFIG_ESP_WIFI_PASSWORD="Tr0ub4dor"', 'Password'],
  ['const char* password = "Tr0ub4dor";', 'Password'],
  ['char pass[] = "sesame";', 'Password'],
  ['WiFi.begin(ssid, "Tr0ub4dor");', 'Password'],
  ['String apiKey = "Tr0ub4dor99";', 'Key or token'],
  ["WIFI_PASSWORD = 'Tr0ub4dor'", 'Password'],
  ['#define WIFI_PASSWORD "your-password"', null],
  ['#define WIFI_PASSWORD ""', null],
  ['#define PASSWORD_PROMPT "Tr0ub4dor"', null],
  ['const char *password = "Enter password:";', null],
  ['#define NVS_PASS "pass"', null],
  ['#define LOW_PASS "fir2"', null],
  ['#define TEST_PASS "PASSED"', null],
  ['char password[] = "********";', null],
])('%s', (line, kind) => {
  expect(secretsInLine(line, 'a.c')[0]?.kind ?? null).toBe(kind);
});

test.each([
  ['  password: Tr0ub4dor', 'Password'],
  ['api_key: Tr0ub4dor99 # the station', 'Key or token'],
  ['  password: !secret wifi_password', null],
  ['  token: ${{ secrets.TOKEN }}', null],
  ['  key: linux-cache', null],
])('in YAML, %s', (line, kind) => {
  expect(secretsInLine(line, 'node.yaml')[0]?.kind ?? null).toBe(kind);
});

test('secrets are found in old commits, messages and tags, never shown, and gone once replaced', async () => {
  const repo = TestRepo.init();
  const [token, key, embedded] = [`ghp_${noise('token', 36)}`, pem(), pem()];
  const first = repo.commit('Start', {
    'config.h': '// admin\n#define WIFI_PASSWORD "admin"\n',
    'sign.pem': key,
    'tls.c': `const char k[] =\n${embedded.replace(/.+/g, '"$&\\n"')};\nuint8_t aes_key[16] = {\r\n${bytes}\r\n};\nuint8_t key[4] = {0x01020304, 0x01020305, 0x01020306, 0x01020307};`,
    'wide.h': Buffer.from('\ufeff#define MQTT_PASS "Tr0ub4dor"\r\n', 'utf16le'),
  });
  const second = repo.commit(`Log in with ${token}`, { 'config.h': '// admin\n', 'sign.pem': null });
  repo.git('tag', '-a', '-m', 'password = "C0rrect-h0rse"', 'v1');

  const { stdout } = repo.respin(['cleanup', '--dry-run', '--json']);
  const found = JSON.parse(stdout).diagnosis.secrets.map(({ path, kind, since }) => [path, kind, since]);
  expect(found).toEqual([
    ['v1', 'Password', second],
    ['config.h', 'Password', first],
    ['sign.pem', 'Private key', first],
    ['tls.c', 'Private key', first],
    ['tls.c', 'Key as an array', first],
    ['wide.h', 'Password', first],
    [second, 'Token (github)', second],
  ]);
  const values = [token, 'Tr0ub4dor', 'C0rrect', bytes, key.split('\n')[2], embedded.split('\n')[2]];
  for (const value of values) expect(stdout + repo.respin(['cleanup', '--dry-run']).stdout).not.toContain(value);

  const session = await openSession(repo);
  const { secrets } = await ask(session, 'cleanup.secrets', { stay: [] });
  const revealed = await Promise.all(secrets.map(({ id }) => ask(session, 'cleanup.revealSecret', { stay: [], id })));
  await clean(repo, [
    { kind: 'replace', list: revealed.flatMap(({ replacements }) => replacements), in: 'both', keepOnDisk: false },
  ]);
  const left = repo.git('show', 'v1', 'HEAD~', '--text').replaceAll('\0', '');
  for (const value of values) expect(left).not.toContain(value);
  expect(repo.git('show', 'HEAD~:config.h')).toBe('// admin\n#define WIFI_PASSWORD "***REMOVED***"');
  expect((await ask(session, 'cleanup.secrets', { stay: [] })).secrets).toEqual([]);
});

test('an address that only shows where a password goes is no secret', async () => {
  const found = await knownTokens(['passwd', 'Tr0ub4dor'].map((word) => `https://bench:${word}@plant.net/status`));
  expect(found.map(([line]) => line)).toEqual([1]);
});

test('a commit that goes is listed without a subject that holds a secret', () => {
  const repo = TestRepo.init();
  repo.commit('Start', { 'a.c': 'a' });
  repo.commit('password = "C0rrect-h0rse"', { 'a.o': 'a' });
  repo.commit('Try hunter2', { 'b.o': 'b' });
  const { stdout } = repo.respin(['cleanup', '--remove', '*.o', '--replace-text', fileWith('hunter2\n'), '--dry-run']);
  expect(stdout).toContain('Commits left with nothing to say');
  expect(stdout).not.toMatch(/C0rrect|hunter2/);
});
