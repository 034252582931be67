import { ShieldQuestion } from 'lucide-react';
import type { ReactElement } from 'react';
import { listOf } from '../../app/model/text/show';
import { call } from '../state/engine/client';
import { attempt } from '../state/notices';
import { useRepository } from '../state/repository';
import { switchRepository } from '../state/workspace';
import { Button } from '../ui/button';

export function TrustBanner(): ReactElement | null {
  const { path, untrustedPrograms } = useRepository();
  if (!untrustedPrograms.length) return null;
  return (
    <div className="banner tone-amber cluster">
      <ShieldQuestion />
      <span className="grow" title={untrustedPrograms.join('\n')}>
        <strong>This repository has programs of its own</strong> ({listOf(untrustedPrograms)}). You can look and plan
        without running them, but not apply.
      </span>
      <Button onClick={() => attempt(call('repository.trust', {}).then(() => switchRepository(path)))}>
        Trust this repository
      </Button>
    </div>
  );
}
