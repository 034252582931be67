import { type ReactElement, useState } from 'react';
import type { BranchRequest } from '../../../../app/model/combine/branch-request';
import { isTag } from '../../../../app/model/git/refs';
import { setFollows } from '../../../../app/model/plan/edit';
import { shortRef } from '../../../../app/model/text/show';
import { CommitPicker } from '../../../parts/graph/commit-picker';
import { announceApplied } from '../../../state/announce-change';
import { useCommit, useLoadedCommits } from '../../../state/commits';
import { closeEditDialog, type DialogProps } from '../../../state/edit-dialog';
import { editPlan } from '../../../state/edit-plan';
import { call } from '../../../state/engine/client';
import { useQuery } from '../../../state/engine/use-query';
import { currentPlan, usePlanStore } from '../../../state/plan';
import { useRepository } from '../../../state/repository';
import { changeRepository } from '../../../state/workspace';
import { RefBadge } from '../../../ui/badge';
import { Callout, ProblemCallout } from '../../../ui/callout';
import { Checkbox } from '../../../ui/checkbox';
import { Combo } from '../../../ui/combo';
import { FormDialog, Labelled, TextField } from '../../../ui/form-dialog';

type Props = DialogProps<'ref'>;

function wordsFor({ action, ref }: Props): [title: string, confirm: string] {
  const name = shortRef(ref ?? '');
  const words: Record<Props['action'], [string, string]> = {
    create: ['New branch', 'Create branch'],
    tag: ['New tag', 'Create tag'],
    'move-tag': [`Move ${name || 'a tag'}`, 'Move the tag'],
    rename: [`Rename ${name}`, 'Rename'],
    delete: [`Delete ${name}`, 'Delete'],
    switch: [`Check out ${name}`, 'Check it out'],
    try: [`Check out ${name || 'this commit'}`, 'Check it out'],
  };
  return words[action];
}

/** A change to a branch or a tag. It needs no plan, and is made at once. */
export function RefDialog(props: Props): ReactElement {
  const { action } = props;
  const { refs } = useRepository();
  const [name, setName] = useState(action === 'rename' ? shortRef(props.ref ?? '') : '');
  const [message, setMessage] = useState('');
  const [switchTo, setSwitchTo] = useState(false);
  const [refName, setRefName] = useState(props.ref);
  const [at, setAt] = useState(props.at);
  const signed = useQuery('branches.signsTags', action === 'tag' ? {} : null).data ?? false;
  const ref = refs.find((each) => each.name === refName);
  const [picksCommit] = useState(action === 'move-tag' && ref?.commit === at);
  useLoadedCommits([at]);
  const subject = useCommit(at)?.subject ?? '';
  const isNamed = action === 'create' || action === 'tag' || action === 'rename';

  function requested(): BranchRequest | null {
    if (isNamed && (!name || (action === 'rename' && name === shortRef(refName ?? '')))) return null;
    if (action === 'create' || action === 'tag' || action === 'try')
      return { kind: action, at, name, switchTo, message, signed };
    if (action === 'move-tag')
      return ref && ref.commit !== at ? { kind: action, ref: ref.name, from: ref.oid, at } : null;
    return ref ? { kind: action, ref: ref.name, at: ref.oid, name } : null;
  }
  const request = requested();
  const { data: preview, problem } = useQuery('branches.preview', request);
  const [title, confirm] = wordsFor(props);

  async function goAhead(): Promise<void> {
    if (!request) return;
    announceApplied(await changeRepository(() => call('branches.change', request)));
    // Like every other branch, a new one follows what the plan does to its commits.
    const made = `refs/heads/${name}`;
    if (
      (action === 'create' || action === 'rename') &&
      usePlanStore.getState().isDraft &&
      made !== currentPlan().scope.branch
    )
      editPlan((plan) => setFollows(plan, made, action === 'create' || plan.scope.follow.includes(refName ?? '')));
  }

  return (
    <FormDialog
      title={title}
      description={`At “${subject}”. This happens at once, and you can undo it on the Timeline.`}
      confirm={confirm}
      whyNot={
        !request
          ? isNamed
            ? 'Type a new name first.'
            : 'Choose a tag and another commit first.'
          : problem
            ? problem.message
            : !isNamed && !preview && 'Still being worked out.'
      }
      onClose={closeEditDialog}
      onConfirm={goAhead}
    >
      {isNamed && <TextField label="Name" autoFocus data-confirms value={name} onChange={setName} />}
      {action === 'create' && (
        <Checkbox checked={switchTo} onChange={setSwitchTo}>
          Switch to it
        </Checkbox>
      )}
      {action === 'tag' && (
        <Labelled label="Message, for a release">
          <textarea className="field" rows={2} value={message} onChange={({ target }) => setMessage(target.value)} />
        </Labelled>
      )}
      {action === 'move-tag' && !props.ref && <TagChoice chosen={refName} onChoose={setRefName} />}
      {picksCommit && <CommitPicker except={refName} onChoose={(oid) => oid && setAt(oid)} />}
      {action === 'try' && (
        <p>Your files become that version, to build and test. No branch changes, and one click takes you back.</p>
      )}
      {action === 'switch' && (
        <p>Your files become that branch’s. Uncommitted work comes along, and is never overwritten.</p>
      )}
      {problem && <ProblemCallout problem={problem} />}
      {preview?.warnings.map((warning) => (
        <Callout key={warning.message} tone={warning.harm ? 'amber' : 'grey'}>
          {warning.message}
        </Callout>
      ))}
    </FormDialog>
  );
}

function TagChoice({ chosen, onChoose }: { chosen: string | undefined; onChoose(name: string): void }): ReactElement {
  const { refs } = useRepository();
  const [text, setText] = useState('');
  const choices = refs
    .filter(({ name, commit }) => commit && isTag(name) && shortRef(name).toLowerCase().includes(text.toLowerCase()))
    .slice(0, 100)
    .map(({ name }) => ({
      key: name,
      label: <RefBadge name={name} />,
      aside: name === chosen && 'moves here',
      choose: () => onChoose(name),
    }));
  return <Combo label="Find a tag" text={text} choices={choices} onType={setText} />;
}
