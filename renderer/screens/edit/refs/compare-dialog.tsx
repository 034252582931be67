import type { ReactElement } from 'react';
import { shortRef } from '../../../../app/model/text/show';
import { Changes } from '../../../parts/commit/changes';
import type { Chosen } from '../../../state/combine';
import { type KnownCommit, useCommit, useLoadedCommits } from '../../../state/commits';
import { closeEditDialog, type DialogProps } from '../../../state/edit-dialog';
import { InfoDialog } from '../../../ui/info-dialog';

/** How the files of two commits differ. */
export function CompareDialog({ from, to }: DialogProps<'compare'>): ReactElement {
  useLoadedCommits([from.oid, to.oid]);
  const [before, after] = [useCommit(from.oid), useCommit(to.oid)];
  const nameOf = ({ name }: Chosen, commit: KnownCommit | undefined): string =>
    name ? shortRef(name) : `“${commit?.subject ?? ''}”`;
  return (
    <InfoDialog
      tall
      width={1400}
      title="Compare"
      description={`What changes from ${nameOf(from, before)} to ${nameOf(to, after)}.`}
      onClose={closeEditDialog}
    >
      <div className="pane grow reading">
        <Changes from={from.oid} to={to.oid} />
      </div>
    </InfoDialog>
  );
}
