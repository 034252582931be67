import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';

export interface Verdict {
  state: 'good' | 'bad' | 'unknown-key' | 'unsigned';
  /** Who signed, or what stands in the way of knowing. */
  detail: string;
}

/** Has Git check a tag's signature, with the user's own keys. */
export async function verifyTag({ store, git, untrustedPrograms }: Repository, oid: Oid): Promise<Verdict> {
  const text = (await store.info(oid))?.type === 'tag' ? (await store.read(oid, 'tag')).toString() : '';
  if (!/^-----BEGIN (PGP SIGNATURE|PGP MESSAGE|SSH SIGNATURE|SIGNED MESSAGE)-----/m.test(text)) {
    return { state: 'unsigned', detail: 'Nothing proves who made this tag.' };
  }
  // Its own settings could name the keys that count as known.
  if (untrustedPrograms.length)
    return { state: 'unknown-key', detail: 'It is checked once you trust this repository.' };
  const { code, stderr } = await git.run(['verify-tag', '--raw', oid], { expect: 'any' });
  const signer = /GOODSIG \w+ (.*)/.exec(stderr)?.[1] ?? /Good "git" signature for (.*) with /.exec(stderr)?.[1];
  if (!code && signer) return { state: 'good', detail: `Signed by ${signer}.` };
  if (/REVKEYSIG/.test(stderr)) return { state: 'bad', detail: 'The key that signed it has been revoked.' };
  if (/EXP(KEY)?SIG/.test(stderr)) return { state: 'unknown-key', detail: 'The key or the signature has expired.' };
  if (/BADSIG|NODATA|incorrect signature|Couldn't parse signature/i.test(stderr)) {
    return { state: 'bad', detail: 'The tag was changed after it was signed.' };
  }
  const cure = text.includes('BEGIN SSH')
    ? 'Add the signer’s key to the file that gpg.ssh.allowedSignersFile names.'
    : 'Import the signer’s public key into GPG.';
  return { state: 'unknown-key', detail: `The signature cannot be checked. ${cure}` };
}
