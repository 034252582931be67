import type { ReactElement } from 'react';
import type { Diagnosis, Summary } from '../../../app/model/cleanup/types';
import { literalPattern } from '../../../app/model/git/patterns';
import { commandsOf } from '../../../app/model/rules/kinds';
import type { Rule } from '../../../app/model/rules/schema';
import { count, listOf, show } from '../../../app/model/text/show';
import { call } from '../../state/engine/client';
import { attempt } from '../../state/notices';
import { setRepository, useRepository } from '../../state/repository';
import { Button } from '../../ui/button';
import { Callout } from '../../ui/callout';
import { addRule } from './rule-edits';
import type { Rules } from './use-rules';

interface LooseEndsProps {
  summary: Summary | undefined;
  diagnosis: Diagnosis;
  rules: Rules;
}

/** Where something that the user takes out would live on, with the way to end that. */
export function LooseEnds({ summary, diagnosis, rules }: LooseEndsProps): ReactElement {
  const offer = (paths: string[] | undefined, title: string, text: string): ReactElement | null => {
    if (!paths?.length) return null;
    const remove = (): void => rules.edit(addRule({ kind: 'remove', patterns: paths.map(literalPattern) }, diagnosis));
    return (
      <Callout
        tone="amber"
        title={title}
        actions={<Button onClick={remove}>Remove {count(paths.length, 'file')} too</Button>}
      >
        {listOf(paths.map(show), 5)}. {text}
      </Callout>
    );
  };
  return (
    <>
      {offer(summary?.otherNames, 'Also there under another name', 'An earlier name, or a copy, of what you remove.')}
      {offer(
        summary?.unalterable,
        'The text is in files that are never altered',
        'It stays in binaries, firmware images and files in Git LFS.',
      )}
    </>
  );
}

/** Consent lasts while the repository is open, so a draft that runs a program asks again. */
export function AllowCommands({ rules }: { rules: readonly Rule[] }): ReactElement {
  const repository = useRepository();
  async function allow(): Promise<void> {
    for (const command of commandsOf(rules)) await call('cleanup.allowCommand', { command });
    setRepository(repository);
  }
  return <Button onClick={() => attempt(allow())}>Allow it</Button>;
}
