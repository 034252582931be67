import type { Rule } from '../../app/model/rules/schema';
import { lines, tempFolder, TestRepo } from './test-repo';

// A server and its clones.

export const crlf = (changed: Record<number, string> = {}): string => lines(changed).replaceAll('\n', '\r\n');

export function cloneOf(url: string, name: string, ...options: string[]): TestRepo {
  const clone = new TestRepo(tempFolder());
  const identity = ['-c', `user.name=${name}`, '-c', `user.email=${name.toLowerCase()}@example.com`];
  clone.git('clone', '-q', ...identity, ...options, url, '.');
  return clone;
}

/** Three commits with a key, build output and CRLF, and the tag v1 on the second. Ann is to rewrite them, and Bob to follow. */
export function team(): { server: TestRepo; ann: TestRepo; bob: TestRepo } {
  const first = TestRepo.init();
  first.commit('Start', { 'main.c': crlf(), 'adc.c': crlf(), 'key.pem': 'made up\n', 'build/main.o': '1' });
  first.commit('Tune', { 'main.c': crlf({ 1: 'tuned' }), 'build/main.o': '2', 'build/adc.o': '2' });
  first.git('tag', '-a', '-m', 'One', 'v1');
  first.commit('Add the display', { 'lcd.c': crlf() });
  const server = cloneOf(first.path, 'Server', '--bare');
  return { server, ann: cloneOf(server.path, 'Ann'), bob: cloneOf(server.path, 'Bob') };
}

export const removal: Rule = { kind: 'remove', patterns: ['key.pem', 'build/'] };

/** Every path in any commit that these lead to. */
export function pathsEver(repo: TestRepo, ...revisions: string[]): string[] {
  const log = repo.git('log', '-m', '--no-renames', '--name-only', '--format=', ...revisions, '--');
  return [...new Set(log.split('\n').filter(Boolean))].sort();
}
