import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { mplabPath, projectFile } from '../repos/project-files';
import { lines, tempFolder, TestRepo } from '../repos/test-repo';
// A small firmware project with a drawn history, made by one run of git fast-import.

const commit = fc.record({
  touches: fc.array(fc.nat(99), { minLength: 1, maxLength: 3 }),
  shape: fc.constantFrom('line', 'line', 'line', 'line', 'merge', 'second root'),
  label: fc.constantFrom(null, null, null, 'tag', 'annotated tag', 'branch'),
});

export const projects = fc.record({
  commits: fc.array(commit, { minLength: 3, maxLength: 6, size: 'max' }),
  crlf: fc.boolean(),
  attributes: fc.constantFrom(null, '*.cal -text\n', 'docs/*.pdf filter=lfs -text\n', '*.h text\r\n'),
  submodule: fc.boolean(),
  ignoreCase: fc.boolean(),
  checkedOut: fc.constantFrom(true, false, false),
  signed: fc.nat(15).map((n) => n === 7),
});
export type Project = typeof projects extends fc.Arbitrary<infer Value> ? Value : never;

const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}\n`;
const pointer = (n: number) =>
  `version https://git-lfs.github.com/spec/v1\noid sha256:${String(n).padStart(64, '0')}\nsize 9\n`;

function streamFor({ commits, crlf, attributes, submodule }: Project): string {
  const ends = (text: string) => (crlf ? text.replaceAll('\n', '\r\n') : text);
  const edits: Record<number, string> = {};
  const listed = ['src/main.c'];
  const listing = (path: string) => ({
    [mplabPath]: ends(projectFile(mplabPath, { files: (listed.push(path), listed) })),
  });
  const changes: ((n: number, at: number) => Record<string, string | null>)[] = [
    (n, at) => ({ 'src/main.c': ends(lines(Object.assign(edits, { [1 + (at % 5) * 4]: `tuned ${n}` }))) }),
    (n) => ({ [`src/part${n}.c`]: ends(`#include "../inc/part0.h"\nint part${n};  \n`), ...listing(`src/part${n}.c`) }),
    (n) => ({ [`inc/part${n}.h`]: `#define PART ${n}\n`, ...listing(`inc/part${n}.h`) }),
    (n) => ({ 'build/main.o': `\0object ${n}` }),
    (n) => ({
      'build/main.o': `\0object ${n}`,
      [`src/driver${n}.c`]: ends(`driver ${n}\n`),
      ...listing(`src/driver${n}.c`),
    }),
    (n) => ({ 'secret.pem': `key ${n}\n`, [`keys${n}.c`]: ends(`keys ${n}\n`) }),
    (n) => ({ 'docs/manual.pdf': pointer(n) }),
    (n) => ({ [`TABLE${n}.CAL`]: `${n}\r\n`, 'dist/fw.hex': `:0${n}\r\n` }),
    (n) => ({ '.gitignore': ends(`*.bak${n}\n`) }),
    () => ({ 'notes.txt': null }),
  ];
  const stream: string[] = [];
  const write = (ref: string, parents: number[], files: Record<string, string | null>, more = ''): number => {
    const mark = stream.length + 1;
    const who = `${mark % 3 ? 'Lab PC <lab@example.com>' : 'First Author <author@example.com>'} ${1_400_000_000 + mark} +0000`;
    const from = parents.map((parent, n) => `${n ? 'merge' : 'from'} :${parent}\n`).join('');
    const entries = Object.entries(files).map(([path, text]) =>
      text === null ? `D ${path}\n` : `M 100644 inline ${path}\n${data(text)}`,
    );
    const head = `reset ${ref}\ncommit ${ref}\nmark :${mark}\nauthor ${who}\ncommitter ${who}\n`;
    return stream.push(`${head}${data(`Change ${mark}\n`)}${from}${entries.join('')}${more}\n`);
  };

  const main = 'refs/heads/main';
  const first = {
    'src/main.c': ends(lines()),
    'notes.txt': ends('notes\n'),
    [mplabPath]: ends(projectFile(mplabPath, { files: ['src/main.c'] })),
    'README.md': 'read me\n',
    ...(attributes && { '.gitattributes': attributes }),
    ...(submodule && { '.gitmodules': '[submodule "sdk"]\n\tpath = src/sdk\n\turl = ../sdk\n' }),
  };
  let tip = write(main, [], first, submodule ? `M 160000 ${'5d'.repeat(20)} src/sdk\n` : '');
  const labels: string[] = [];
  write('refs/heads/topic', [tip], { 'topic.c': ends('topic\n'), 'build/topic.o': '\0topic' });
  for (const [n, { touches, shape, label }] of commits.entries()) {
    const files = Object.assign({}, ...touches.map((at) => changes[at % changes.length]!(n, at >> 3)));
    if (shape !== 'line') {
      const own = { [`lib/side${n}.c`]: ends(`side ${n}\n`), [`build/side${n}.o`]: '\0side' };
      const side = write(main, shape === 'merge' ? [tip] : [], own);
      tip = write(main, [write(main, [tip], files), side], own);
    } else tip = write(main, [tip], files);
    if (label === 'tag') labels.push(`reset refs/tags/v${n}\nfrom :${tip}\n\n`);
    if (label === 'annotated tag')
      labels.push(`tag v${n}\nfrom :${tip}\ntagger Lab PC <lab@example.com> 1400001000 +0000\n${data('Release\n')}`);
    if (label === 'branch')
      write(`refs/heads/work${n}`, [tip], { [`work${n}.c`]: ends('work\n'), 'work.pem': 'key\n' });
  }
  return [...stream, ...labels].join('');
}

const empty: Record<string, TestRepo> = {};
let key: string | undefined;

export function build(project: Project): TestRepo {
  const options = project.checkedOut ? ['--template='] : ['--template=', '--bare'];
  const repo = (empty[options.join()] ??= TestRepo.init(...options)).copy();
  repo.bytes(['fast-import', '--quiet'], { input: streamFor(project) });
  const settings = [`[core]\nignoreCase = ${project.ignoreCase}`, '[filter "lfs"]\nclean = cat\nsmudge = cat'];
  if (project.signed) {
    if (!key) execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', (key = join(tempFolder(), 'key'))]);
    settings.push(`[gpg]\nformat = ssh\n[commit]\ngpgSign = true\n[user]\nsigningKey = ${JSON.stringify(key)}`);
  }
  appendFileSync(join(repo.path, project.checkedOut ? '.git' : '', 'config'), `${settings.join('\n')}\n`);
  if (project.checkedOut) {
    repo.git('reset', '-q', '--hard');
    repo.write({ 'README.md': 'read me, not committed\n', 'scratch.txt': 'untracked\n' });
  }
  return repo;
}

/**
 * Every branch and tag with its whole history: files, messages, authors and shape. Committers are left out, since
 * a commit whose edit the rules cancel keeps its own.
 */
export function historyOf(repo: TestRepo): Record<string, string[]> {
  const format = '--format=%H%x00%P%x00%t %an <%ae> %at: %B%x01';
  const log = repo.git('log', '--topo-order', '--reverse', '--branches', '--tags', format);
  const commits = new Map<string, { name: string; all: string[] }>();
  for (const record of log.split('\x01').filter((text) => text.trim())) {
    const [id = '', parents = '', text = ''] = record.trim().split('\0');
    const below = parents.split(' ').flatMap((parent) => commits.get(parent) ?? []);
    // A first commit that rules add has the names and dates of the first commit that the rules find.
    const stable = text.replace(/(?<=commit )[\da-f]{40}/g, 'ID').replace(/ .*(?=: Add \.git)/, '');
    const line = `${stable} on [${below.map(({ name }) => name)}]`;
    const name = createHash('sha1').update(line).digest('hex').slice(0, 6);
    commits.set(id, { name, all: [...new Set([...below.flatMap(({ all }) => all), line])] });
  }
  const refs = repo.git(
    'for-each-ref',
    '--format=%(refname)|%(objectname)|%(*objectname)|%(taggername)',
    'refs/heads',
    'refs/tags',
  );
  return Object.fromEntries(
    refs.split('\n').map((line) => {
      const [name, id = '', peeled, tagger] = line.split('|');
      return [`${name} ${tagger}`, commits.get(peeled || id)!.all];
    }),
  );
}
