import type { BranchRequest } from '../../../app/model/combine/branch-request';
import { call } from '../../state/engine/client';
import { changeRepository } from '../../state/workspace';
import { announceApplied } from '../../state/announce-change';

export async function changeBranches(request: BranchRequest): Promise<void> {
  announceApplied(await changeRepository(() => call('branches.change', request)));
}
