import { ChevronDown, Play, Settings2, X } from 'lucide-react';
import { type FormEvent, type ReactElement, useLayoutEffect, useState } from 'react';
import type { ReviewSettings } from '../../../app/api/contract';
import { type BuildSettings, isFinished } from '../../../app/model/build/types';
import type { Comparison } from '../../../app/model/review/types';
import { showBuildsBy, startBuild, useBuilds } from '../../state/builds';
import { useQuery } from '../../state/engine/use-query';
import { attempt } from '../../state/notices';
import { Button, IconButton } from '../../ui/button';
import { Callout } from '../../ui/callout';
import { Checkbox } from '../../ui/checkbox';
import { HeldSpace } from '../../ui/held-space';
import { Menu } from '../../ui/menu';
import { BuildOutcome } from './build-outcome';
import { NumberField } from './number-field';

interface BuildSectionProps {
  settings: ReviewSettings;
  comparison: Comparison;
  /** False while the comparison is still that of the plan before. */
  isFresh: boolean;
}

export const buildFormId = 'build-form';

export function BuildSection({ settings, comparison, isFresh }: BuildSectionProps): ReactElement {
  const { after, oldTip, newTip } = comparison;
  const { latest: suggestions = [], loading } = useQuery('build.suggest', newTip && { commit: newTip });
  const [typed, setTyped] = useState<Partial<BuildSettings>>({});
  const [fast, setFast] = useState(false);
  const [showsOptions, setShowsOptions] = useState(false);
  const { running, states, lookedUp } = useBuilds();
  const [suggested] = suggestions;
  const first = !settings.build.command && suggested && { command: suggested.command, output: suggested.output };
  const build = { ...settings.build, ...first, ...typed };
  const { note, missing } = suggestions.find(({ command }) => command === build.command) ?? {};
  const commits = after.map(({ oid }) => oid);
  const isLookedUp = commits.every((oid) => lookedUp.has(oid));
  const isStored = build.command === settings.build.command && build.output === settings.build.output;
  const again = isStored && commits.length > 0 && commits.every((oid) => isFinished(states.get(oid)));
  useLayoutEffect(() => {
    showBuildsBy(build.command);
    return () => showBuildsBy(null);
  }, [build.command]);

  function submit(event: FormEvent): void {
    event.preventDefault();
    if (isFresh) attempt(startBuild(build, { commits, compareWith: oldTip, fast, again }));
  }
  // The output file of a suggestion belongs to its command.
  const isSuggested = suggestions.some(({ command, output }) => command === build.command && output === build.output);
  const setCommand = (command: string): void => setTyped({ ...typed, ...(isSuggested && { output: '' }), command });

  return (
    <section aria-label="Does every commit build?">
      <div className="pane-header">
        <h2 className="clip grow">Does every commit build?</h2>
        {suggestions.length > 0 && (
          <Menu
            align="end"
            items={suggestions.map(({ tool, command, output, missing: lacking }) => ({
              label: lacking ? `${tool} (not found on this computer)` : tool,
              hint: command,
              run: () => setTyped({ ...typed, command, output }),
            }))}
          >
            <Button disabled={!!running}>
              Suggest <ChevronDown />
            </Button>
          </Menu>
        )}
        <IconButton
          icon={Settings2}
          label="Build options"
          aria-expanded={showsOptions}
          onClick={() => setShowsOptions(!showsOptions)}
        />
      </div>
      <form id={buildFormId} className="review-body stack" onSubmit={submit}>
        <div className="cluster command">
          <div className="growing mono grow" data-text={build.command}>
            <textarea
              className="field"
              aria-label="Build command"
              placeholder="A command, such as make"
              spellCheck={false}
              required
              rows={1}
              disabled={!!running}
              value={build.command}
              onChange={(event) => setCommand(event.target.value.replaceAll('\n', ' '))}
              onKeyDown={(event) => {
                if (event.key !== 'Enter') return;
                event.preventDefault();
                event.currentTarget.form?.requestSubmit();
              }}
            />
          </div>
          {running ? (
            <Button key="cancel" onClick={() => running.abort()}>
              <X /> Cancel
            </Button>
          ) : (
            <Button
              key="build"
              type="submit"
              whyNot={!commits.length && 'The plan holds no commits'}
              disabled={!isFresh || (loading && !build.command)}
            >
              <Play /> {again ? 'Build again' : 'Build'}
            </Button>
          )}
        </div>
        {showsOptions && (
          <fieldset className="stack tight build-options" disabled={!!running}>
            <label className="cluster">
              Output file
              <input
                className="field mono grow"
                placeholder="dist/panel.hex (optional)"
                spellCheck={false}
                value={build.output}
                onChange={(event) => setTyped({ ...typed, output: event.target.value })}
              />
            </label>
            <NumberField
              label="Commits at once"
              value={build.parallel}
              min={1}
              max={64}
              onChange={(parallel) => setTyped({ ...typed, parallel })}
            />
            <NumberField
              label="Seconds allowed per commit"
              value={build.timeoutSeconds}
              min={1}
              max={86_400}
              onChange={(timeoutSeconds) => setTyped({ ...typed, timeoutSeconds })}
            />
            <Checkbox checked={fast} onChange={setFast}>
              Fast: only look for the first failure
            </Checkbox>
          </fieldset>
        )}
        {missing && !isStored ? (
          <Callout tone="amber" title={`${missing} was not found on this computer`}>
            {note || 'Install it, or put its folder on PATH.'} Then start Respin again, or type another command.
          </Callout>
        ) : (
          note && !isStored && <p className="muted small">{note}</p>
        )}
        <HeldSpace waiting={!isFresh || (states.size > 0 && !isLookedUp)}>
          <BuildOutcome comparison={comparison} output={build.output} />
        </HeldSpace>
      </form>
    </section>
  );
}
