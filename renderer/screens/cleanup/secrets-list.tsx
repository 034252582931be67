import { Eye, EyeOff, ShieldCheck } from 'lucide-react';
import { type ReactElement, useRef, useState } from 'react';
import type { ResultOf } from '../../../app/api/contract';
import { describePlace } from '../../../app/model/cleanup/describe';
import { together } from '../../../app/model/cleanup/spans';
import type { Diagnosis, Secret } from '../../../app/model/cleanup/types';
import { rulesOf } from '../../../app/model/rules/kinds';
import { listOf } from '../../../app/model/text/show';
import { call } from '../../state/engine/client';
import { attempt } from '../../state/notices';
import { usePlanPart } from '../../state/plan';
import { IconButton } from '../../ui/button';
import { ProblemCallout } from '../../ui/callout';
import { Checkbox } from '../../ui/checkbox';
import { Empty } from '../../ui/empty';
import { formatDay } from '../../ui/format';
import { Working } from '../../ui/working';
import { Axis, LifetimeBar } from './lifetime';
import { MapList } from './map-list';
import { isSecretRule, isTakenOut, leaveIn, setKeepOnDisk, takeOut } from './secret-rules';
import type { Rules } from './use-rules';
import type { SecretsFound } from './use-secrets';

interface SecretsListProps {
  diagnosis: Diagnosis;
  found: SecretsFound;
  rules: Rules;
}

/** What looks like a password or a key, in any commit. A tick takes it out of the whole history. */
export function SecretsList({
  diagnosis,
  found: { secrets, progress, problem },
  rules,
}: SecretsListProps): ReactElement {
  const { stay } = usePlanPart('scope');
  const [shown, setShown] = useState<ReadonlyMap<number, string>>(new Map());
  const [chosen, setChosen] = useState(true);
  const keepOnDisk = rulesOf(rules.rules, 'replace').find(isSecretRule)?.keepOnDisk ?? chosen;
  const reveal = ({ id }: Secret): Promise<ResultOf<'cleanup.revealSecret'>> =>
    call('cleanup.revealSecret', { stay, id });
  // The value is asked for first, and another tick can have come in meanwhile.
  const latest = useRef(rules);
  latest.current = rules;

  async function tick(secret: Secret, on: boolean): Promise<void> {
    const edit = on ? takeOut(secret, (await reveal(secret)).replacements, keepOnDisk, diagnosis) : leaveIn(secret);
    latest.current.edit(edit);
  }

  async function toggleValue(secret: Secret): Promise<void> {
    const value = shown.has(secret.id) ? null : (await reveal(secret)).value;
    setShown((old) => new Map([...old, [secret.id, value ?? ''] as const].filter(([id]) => value || id !== secret.id)));
  }

  function render(secret: Secret): ReactElement {
    const { id, kind, name, places } = secret;
    const life = together(places);
    const title = name ? `${name} · ${kind}` : kind;
    const since = diagnosis.commits[life.spans[0]?.[0] ?? 0];
    const where = `${listOf(places.map(describePlace), 2)}${since ? `, since ${formatDay(since.time)}` : ''}`;
    const checked = isTakenOut(rules.rules, secret);
    return (
      <div className="map-row map-wide map-item">
        <Checkbox checked={checked} onChange={(on) => attempt(tick(secret, on))}>
          <span className="map-words" title={`${title}\n${where}`}>
            <span className="clip">{title}</span>
            <small className="muted clip">{where}</small>
          </span>
        </Checkbox>
        <LifetimeBar life={life} tone={checked ? 'remove' : 'keep'} commits={diagnosis.commits} label={title} />
        <span className="map-figure mono clip" title={shown.get(id)}>
          {shown.get(id) ?? '••••••••'}
        </span>
        <IconButton
          variant="quiet"
          icon={shown.has(id) ? EyeOff : Eye}
          label={`${shown.has(id) ? 'Hide' : 'Show'} ${name ?? kind}`}
          onClick={() => attempt(toggleValue(secret))}
        />
      </div>
    );
  }

  if (problem)
    return (
      <div className="empty">
        <ProblemCallout problem={problem} />
      </div>
    );
  if (!secrets.length) {
    return progress ? (
      <div className="empty">
        <Working doing={progress.doing} progress={progress} />
      </div>
    ) : (
      <Empty icon={ShieldCheck} title="No secrets found">
        Respin read every version of every text file, and every message. It can miss one: if you know of a password,
        choose Add a rule, then Replace text.
      </Empty>
    );
  }
  return (
    <>
      <div className="secrets-note stack tight">
        <p>
          <strong>A secret that was ever published has to be changed anyway.</strong> Tick one to take it out of every
          commit. Afterwards, Publish and Free disk space remove the old copies.
        </p>
        <div className="cluster">
          <Checkbox
            checked={keepOnDisk}
            onChange={(on) => {
              setChosen(on);
              rules.edit(setKeepOnDisk(on));
            }}
          >
            Keep the real values in the files on my disk
          </Checkbox>
          <span className="grow" />
          {progress && <Working doing="Still looking" progress={progress} />}
        </div>
      </div>
      <div className="map-row map-wide map-scale">
        <span />
        <Axis diagnosis={diagnosis} />
      </div>
      <MapList label="Secrets" rows={secrets} keyOf={({ id }) => String(id)}>
        {render}
      </MapList>
    </>
  );
}
