import { expect, test } from 'vitest';
import { readiness, type Evidence } from './readiness';

const fine = { blockers: [], toFix: 0, commitsToSend: 2, builds: [{ status: 'passed' }, undefined], isBuilding: false };

test.each([
  [{}, 'green', 'Ready to send'],
  [{ builds: [{ status: 'failed' }] }, 'amber', 'Not yet: 1 commit does not build'],
  [{ builds: [{ status: 'timed-out' }], toFix: 2 }, 'amber', 'Not yet: 1 commit does not build, and 2 things to fix'],
  [{ builds: [{ status: 'failed', notFound: true }] }, 'green', 'Ready to send'],
  [{ blockers: [{ code: 'no-identity' }] }, 'red', 'Not yet: the plan cannot be applied'],
  [{ isBuilding: true }, 'grey', 'Waiting for the build'],
  [{ commitsToSend: 0 }, 'grey', 'Nothing to send'],
])('with %j it is %s: %s', (evidence, tone, title) => {
  expect(readiness({ ...fine, ...evidence } as Evidence)).toEqual({ tone, title });
});
