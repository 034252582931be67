import type { ReactNode } from 'react';
import type { Oid } from '../../../app/model/git/oid';
import { count, shortRef } from '../../../app/model/text/show';
import { useQuery } from '../../state/engine/use-query';
import { useRevision } from '../../state/repository';
import { Button } from '../../ui/button';
import { Callout } from '../../ui/callout';

interface ReleaseOfferProps {
  /** What `tip` is about to merge, or to be built on. */
  commit: Oid;
  tip: Oid;
  onAccept(commit: Oid, name: string): void;
}

/** Offers the nearest release tag in place of an untagged commit. */
export function ReleaseOffer({ commit, tip, onAccept }: ReleaseOfferProps): ReactNode {
  const release = useQuery('merge.release', { commit, tip }, useRevision()).data;
  if (!release) return null;
  const name = shortRef(release.name);
  return (
    <Callout
      tone="blue"
      actions={
        <Button onClick={() => onAccept(release.commit, release.name)}>
          <span className="clip">Use {name} instead</span>
        </Button>
      }
    >
      That commit is not a release. {name}, {count(release.behind, 'commit')} earlier, is a known state to build on.
    </Callout>
  );
}
