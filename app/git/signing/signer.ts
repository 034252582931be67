import { readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { Refusal } from '../../model/refusals/refusal';
import { runUserProgram } from '../repository/hooks';
import type { Repository } from '../repository/repository';
import type { Snapshot } from '../repository/snapshot';

const fromHome = (path: string): string => path.replace(/^~(?=[\\/])/, () => homedir());

function failure(said: string): Refusal {
  return new Refusal(
    'signing-failed',
    `Git is set to sign, and signing failed: ${said.trim()}`,
    'Nothing was changed. Check user.signingKey and unlock the key, or turn commit.gpgSign off, then try again.',
  );
}

/** Makes the detached signature that Git would make, with the user's own program and key. */
export async function sign(repository: Repository, { config, user }: Snapshot, payload: Buffer): Promise<string> {
  const format = config.get('gpg.format') ?? 'openpgp';
  const key = config.get('user.signingkey');
  // For OpenPGP there are two names for one setting, and the later counts.
  const names = [`gpg.${format}.program`, ...(format === 'openpgp' ? ['gpg.program'] : [])];
  const named = config.settings.findLast((setting) => names.includes(setting.key))?.value;
  const program = named && fromHome(named);
  if (format === 'ssh') return signWithSsh(repository, program ?? 'ssh-keygen', key, payload);

  const args = ['--status-fd=2', '-bsau', key ?? `${user?.name} <${user?.email}>`];
  const { code, stdout, stderr } = await runUserProgram(
    repository.git,
    program ?? (format === 'x509' ? 'gpgsm' : 'gpg'),
    args,
    payload,
  );
  if (code || !/^\[GNUPG:\] SIG_CREATED /m.test(stderr)) throw failure(stderr.replace(/^\[GNUPG:\].*\r?\n/gm, ''));
  return stdout.toString('latin1').replaceAll('\r', '');
}

async function signWithSsh(
  { git, scratch }: Repository,
  program: string,
  key: string | undefined,
  payload: Buffer,
): Promise<string> {
  if (!key) throw failure('user.signingKey is not set.');
  // The setting is the path of a key, or the public key itself, whose private half an agent holds.
  const literal = key.startsWith('key::') ? key.slice('key::'.length) : key.startsWith('ssh-') ? key : null;
  const keyFile = literal ? scratch.file('key') : fromHome(key);
  if (literal) writeFileSync(keyFile, literal, { mode: 0o600 });
  const file = scratch.file('to-sign');
  writeFileSync(file, payload);
  const { code, stderr } = await runUserProgram(
    git,
    program,
    ['-Y', 'sign', '-n', 'git', '-f', keyFile, ...(literal ? ['-U'] : []), file],
    '',
  );
  if (code) throw failure(stderr);
  return readFileSync(`${file}.sig`, 'latin1').replaceAll('\r', '');
}
