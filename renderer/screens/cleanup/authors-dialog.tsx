import { type ReactElement, useState } from 'react';
import type { Diagnosis } from '../../../app/model/cleanup/types';
import { type Problem, problemOf } from '../../../app/model/refusals/refusal';
import { rulesOf } from '../../../app/model/rules/kinds';
import { corrected, type Correction } from '../../../app/model/rules/kinds/corrections';
import { count } from '../../../app/model/text/show';
import { call } from '../../state/engine/client';
import { base64Of } from '../../state/engine/upload';
import { ProblemCallout } from '../../ui/callout';
import { FormDialog } from '../../ui/form-dialog';
import { setRule } from './rule-edits';
import type { Rules } from './use-rules';

interface AuthorsDialogProps {
  diagnosis: Diagnosis;
  rules: Rules;
  onClose(): void;
}

export function AuthorsDialog({ diagnosis: { authors }, rules, onClose }: AuthorsDialogProps): ReactElement {
  const under = (corrections: Correction[]): { name: string; email: string }[] =>
    authors.map((author) => corrected(author, corrections));
  const [people, setPeople] = useState(() =>
    under(rulesOf(rules.rules, 'mailmap').flatMap((rule) => rule.corrections)),
  );
  const [problem, setProblem] = useState<Problem | null>(null);
  const corrections = authors.flatMap(({ name: oldName, email: oldEmail }, n): Correction[] => {
    const [name, email] = [people[n]?.name.trim() || oldName, people[n]?.email.trim() || oldEmail];
    return name === oldName && email === oldEmail ? [] : [{ oldName, oldEmail, name, email }];
  });

  async function read(file: File | undefined): Promise<void> {
    setProblem(null);
    try {
      if (file)
        setPeople(
          under(
            await call('cleanup.readMailmap', {
              name: file.name,
              base64: await base64Of(file, 'Choose a .mailmap file.'),
            }),
          ),
        );
    } catch (error) {
      setProblem(problemOf(error));
    }
  }

  const save = (): void => rules.edit(setRule('mailmap', corrections.length ? { kind: 'mailmap', corrections } : null));

  return (
    <FormDialog
      title="Correct authors"
      description="Everyone who wrote or committed something. Dates stay as they are."
      width={760}
      onClose={onClose}
      confirm="Use these names"
      onConfirm={save}
      aside={
        <label className="cluster grow muted">
          From a .mailmap <input type="file" onChange={(event) => void read(event.target.files?.[0])} />
        </label>
      }
    >
      {problem && <ProblemCallout problem={problem} />}
      {authors.map(({ name, email, commits }, n) => (
        <div key={n} className="author">
          <span className="map-words">
            <span className="clip">{name}</span>
            <small className="muted clip">
              {email} · {count(commits, 'commit')}
            </small>
          </span>
          {(['name', 'email'] as const).map((field) => (
            <input
              key={field}
              className="field"
              aria-label={`${field === 'name' ? 'Name' : 'Address'} for ${name}, ${email}`}
              spellCheck={false}
              value={people[n]?.[field] ?? ''}
              onChange={(event) => {
                const value = event.target.value.replace(/[<>]/g, '');
                setPeople(people.map((person, at) => (at === n ? { ...person, [field]: value } : person)));
              }}
            />
          ))}
        </div>
      ))}
    </FormDialog>
  );
}
