import type { BranchRequest } from '../../app/model/combine/branch-request';
import { call } from '../api/client';
import { changeRepository } from '../stores/workspace';
import { announceApplied } from '../timeline/announce';

export async function changeBranches(request: BranchRequest): Promise<void> {
  announceApplied(await changeRepository(() => call('branches.change', request)));
}
