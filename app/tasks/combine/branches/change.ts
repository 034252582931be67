import { checkChange, checkedOut, type Done, perform } from '../../../engine/apply/transaction';
import { type Effect, effectsOf } from '../../../engine/journal/schema';
import { refMovesOf } from '../../../engine/journal/summary';
import { requireTip } from '../../../engine/plans/create';
import { retag, signaturesLost } from '../../../engine/rules/tags';
import type { Session } from '../../../engine/session';
import { closeFirst } from '../../../firmware/close-first';
import { formatHeaders } from '../../../git/objects/commit';
import { walk } from '../../../git/repository/ancestry';
import type { Snapshot } from '../../../git/repository/snapshot';
import { requireTrust } from '../../../git/repository/trust';
import { sign } from '../../../git/signing/signer';
import type { BranchRequest } from '../../../model/combine/branch-request';
import { gitTime } from '../../../model/git/identity';
import { isOid, type Oid } from '../../../model/git/oid';
import { isBranch, isRemote, isTag, namesClash, type RefMove } from '../../../model/git/refs';
import { noIdentity } from '../../../model/refusals/no-identity';
import { Refusal } from '../../../model/refusals/refusal';
import type { Warning } from '../../../model/refusals/warning';
import { count, shortId, shortRef } from '../../../model/text/show';

export interface BranchPreview {
  title: string;
  moves: RefMove[];
  /** What is checked out afterwards: a branch's full name, or a commit id. */
  checkedOut: string;
  warnings: Warning[];
}

/** The full name of a new branch or tag, if Git allows it and nothing is in its way. */
export async function freeName(session: Session, kind: 'heads' | 'tags', typed: string): Promise<string> {
  const name = `refs/${kind}/${typed}`;
  const isOdd = /^(-|HEAD$|@$)|\0/.test(typed);
  if (isOdd || (await session.repository.git.run(['check-ref-format', name], { expect: 'any' })).code) {
    throw new Refusal(
      'bad-name',
      `Git does not allow the name "${typed}".`,
      'Use letters, digits, - _ . and /, with no spaces.',
    );
  }
  const clash = [...(await session.snapshot()).refs.all.keys()].find((other) => namesClash(name, other));
  if (!clash) return name;
  const message = clash === name ? `${typed} exists already.` : `${typed} cannot exist beside ${shortRef(clash)}.`;
  throw new Refusal('name-taken', message, 'Choose another name.');
}

/** A tag with a message keeps it, and its author and date. */
async function movedTag(
  { repository: { store } }: Session,
  { from, at }: Extract<BranchRequest, { kind: 'move-tag' }>,
): ReturnType<typeof retag> {
  if ((await store.info(from))?.type !== 'tag') return { oid: at, unsigned: false };
  return retag(store, from, { commit: at, message: (old) => old, tagger: (old) => old });
}

async function effectsFor(
  session: Session,
  snapshot: Snapshot,
  request: BranchRequest,
): Promise<[title: string, effects: Effect[]]> {
  const { refs, config } = snapshot;
  const ref = (name: string, from: Oid | null, to: Oid | null): Effect => ({ kind: 'ref', name, from, to });
  const checkOut = (to: string): Effect => ({ kind: 'head', from: checkedOut(refs), to });
  const moveSettings = (from: string, to: string | null): Effect[] => {
    const section = (branch: string): string => `branch.${branch.slice('refs/heads/'.length)}.`;
    const own = config.settings.filter(
      ({ scope, key }) => scope === 'local' && key.replace(/[^.]*$/, '') === section(from),
    );
    return own.flatMap(({ key, value }): Effect[] => [
      { kind: 'config', key, from: value, to: null },
      ...(to
        ? [{ kind: 'config' as const, key: section(to) + key.slice(section(from).length), from: null, to: value }]
        : []),
    ]);
  };

  switch (request.kind) {
    case 'create':
    case 'rescue': {
      const name = await freeName(session, 'heads', request.name);
      const switches = request.kind === 'create' ? request.switchTo : checkedOut(refs) === request.at;
      const title = request.kind === 'create' ? 'Create branch' : `Rescue ${shortId(request.at)} as`;
      return [`${title} ${request.name}`, [ref(name, null, request.at), ...(switches ? [checkOut(name)] : [])]];
    }
    case 'rename': {
      const [name, tip] = [await freeName(session, 'heads', request.name), requireTip(refs, request.ref)];
      const follows = refs.current === request.ref ? [checkOut(name)] : [];
      const effects = [
        ref(name, null, tip),
        ref(request.ref, tip, null),
        ...follows,
        ...moveSettings(request.ref, name),
      ];
      return [`Rename ${shortRef(request.ref)} to ${request.name}`, effects];
    }
    case 'switch':
      requireTip(refs, request.ref);
      return [`Switch to ${shortRef(request.ref)}`, [checkOut(request.ref)]];
    case 'try':
      return [`Check out ${shortId(request.at)} to try it`, [checkOut(request.at)]];
    case 'move-tag': {
      if (!isTag(request.ref))
        throw new Refusal('not-a-tag', `${shortRef(request.ref)} is not a tag.`, 'Choose a tag.');
      const { oid } = await movedTag(session, request);
      return [`Move tag ${shortRef(request.ref)}`, [ref(request.ref, request.from, oid)]];
    }
    case 'delete':
      if (isTag(request.ref)) return [`Delete tag ${shortRef(request.ref)}`, [ref(request.ref, request.at, null)]];
      if (refs.current === request.ref) {
        throw new Refusal('checked-out', `${shortRef(request.ref)} is checked out.`, 'Switch to another branch first.');
      }
      return [
        `Delete branch ${shortRef(request.ref)}`,
        [ref(request.ref, request.at, null), ...moveSettings(request.ref, null)],
      ];
    case 'tag':
      return [`Create tag ${request.name}`, [ref(await freeName(session, 'tags', request.name), null, request.at)]];
  }
}

/** Refuses whatever the change would refuse, and says what it would do. */
export async function previewChange(session: Session, request: BranchRequest): Promise<BranchPreview> {
  const { repository } = session;
  requireTrust(repository);
  const snapshot = await session.snapshot();
  const { refs } = snapshot;
  const [title, effects] = await effectsFor(session, snapshot, request);
  const { checkout } = await checkChange(repository, { effects });
  const warnings = await closeFirst(checkout?.disk.map(({ path }) => path) ?? []);
  const moves = refMovesOf(effects);
  const [switched] = effectsOf(effects, 'head');

  if (request.kind === 'move-tag' && (await movedTag(session, request)).unsigned)
    warnings.push(...signaturesLost([request.ref]));
  if ('ref' in request && isTag(request.ref)) {
    const message = 'Servers and other clones keep the tag where they have it.';
    warnings.push({ code: 'tag-elsewhere', harm: false, message });
  }
  const gone = request.kind === 'delete' || request.kind === 'move-tag' ? request.ref : null;
  const left = request.kind === 'delete' ? request.at : request.kind === 'move-tag' ? request.from : switched?.from;
  const leaving = isOid(left) ? left : null;
  const holding = [
    ...[...refs.all.values()].map(({ name, commit }) =>
      name !== gone && [isBranch, isTag, isRemote].some((is) => is(name)) ? commit : null,
    ),
    ...moves.map(({ to }) => to),
  ].flatMap((oid) => oid ?? []);
  const lost = leaving ? (await walk(repository, [leaving], holding)).length : 0;
  const unmerged = gone && leaving && refs.head ? (await walk(repository, [leaving], [refs.head])).length : 0;
  if (lost) {
    const commits = `${count(lost, 'commit')} ${lost === 1 ? 'is' : 'are'}`;
    const message = gone
      ? `${shortRef(gone)} is not merged: ${commits} on no other branch or tag. Undo on the Timeline brings it back.`
      : `${commits} on no branch yet. After you leave, only Rescue finds that work.`;
    warnings.push({ code: 'unmerged', harm: true, message });
  } else if (gone && !isTag(gone) && unmerged) {
    const message = `${shortRef(gone)} is not merged into ${shortRef(refs.current)}, but other branches or tags have all its commits.`;
    warnings.push({ code: 'unmerged', harm: false, message });
  }
  return { title, moves, checkedOut: switched?.to ?? checkedOut(refs), warnings };
}

export async function makeChange(session: Session, request: BranchRequest): Promise<Done> {
  requireTrust(session.repository);
  const snapshot = await session.snapshot(true);
  const [title, effects] = await effectsFor(session, snapshot, request);
  if (request.kind === 'tag' && (request.signed || request.message.trim())) {
    for (const effect of effectsOf(effects, 'ref')) effect.to = await writeTag(session, snapshot, request);
  }
  return perform(session.repository, title, { effects });
}

async function writeTag(
  { repository }: Session,
  snapshot: Snapshot,
  { name, at, message, signed }: Extract<BranchRequest, { kind: 'tag' }>,
): Promise<Oid> {
  const { user } = snapshot;
  if (!user) throw noIdentity('A tag with a message records who made it');
  const tagger = `${user.name} <${user.email}> ${gitTime(new Date())}`;
  const payload = formatHeaders(
    [
      ['object', at],
      ['type', 'commit'],
      ['tag', name],
      ['tagger', tagger],
    ],
    `${message.trim() || name}\n`,
  );
  const signature = signed ? await sign(repository, snapshot, payload) : '';
  return repository.store.write('tag', Buffer.concat([payload, Buffer.from(signature)]));
}
