import { basename } from 'node:path';
import { listFiles } from '../git/objects/tree-walk';
import type { Repository } from '../git/repository/repository';
import { isFile, type Oid } from '../model/git/oid';
import { onPath } from '../system/on-path';

/** A way to build the project. It is only ever shown: the user decides whether it runs. */
export interface Suggestion {
  tool: string;
  command: string;
  output: string;
  note: string;
  /** A program that it needs and that is not on PATH. */
  missing: string | null;
}

const mostProjects = 6;
// The names come from the repository and end up in a shell.
const isPlain = (name: string): boolean => /^(?!-)[\p{L}\p{N} _./-]*$/u.test(name);
const quoted = (path: string): string => (path.includes(' ') ? `"${path}"` : path);

const firstMissing = (...programs: string[]): string | null => programs.find((name) => !onPath(name)) ?? null;

/** Those that can run on this computer come first. */
export async function suggestCommands(repository: Repository, commit: Oid): Promise<Suggestion[]> {
  const { store } = repository;
  const files = await listFiles(store, await store.treeOf(commit));
  const text = async (path: string): Promise<string> => {
    const entry = files.get(path);
    return entry && isFile(entry) ? (await store.blob(entry.oid)).toString('latin1') : '';
  };
  const named = (pattern: RegExp): string[] =>
    [...files.keys()]
      .filter((path) => pattern.test(path) && isPlain(path))
      .sort((a, b) => a.split('/').length - b.split('/').length)
      .slice(0, mostProjects);
  const plain = (tool: string, command: string, note = ''): Suggestion => ({
    tool,
    command,
    output: '',
    note,
    missing: firstMissing(command.replace(/ .*/, '').replace(/^npm$/, 'node')),
  });
  const generator = `prjMakefilesGenerator${process.platform === 'win32' ? '.bat' : '.sh'}`;

  const found: Suggestion[] = [];
  for (const path of named(/(^|\/)nbproject\/configurations\.xml$/)) {
    const description = await text(path);
    if (!description.includes('<targetDevice>')) continue;
    const folder = path.split('/').slice(0, -2).join('/');
    const name = /<conf name="([\w.-]+)"/.exec(description)?.[1] ?? 'default';
    const image = `${basename(folder || repository.path).replaceAll(' ', '_')}.production.hex`;
    const enter = folder && `cd ${quoted(folder)} && `;
    found.push({
      tool: folder ? `MPLAB X: ${folder}` : 'MPLAB X',
      command: `${enter}${generator} . && make -f nbproject/Makefile-${name}.mk SUBPROJECTS= .build-conf`,
      output: `${folder && `${folder}/`}dist/${name}/production/${image}`,
      note: 'Generates the makefiles first. MPLAB X’s mplab_platform/bin folder and its make must be on PATH.',
      missing: firstMissing(generator, 'make'),
    });
  }
  const cmake = await text('CMakeLists.txt');
  if (files.has('platformio.ini')) found.push(plain('PlatformIO', 'pio run'));
  if (cmake.includes('IDF_PATH')) found.push(plain('ESP-IDF', 'idf.py build'));
  else if (/find_package\(\s*Zephyr/.test(cmake)) found.push(plain('Zephyr', 'west build', 'Add -b and your board.'));
  else if (cmake) found.push(plain('CMake', 'cmake -B build && cmake --build build'));
  const [makefile] = named(/^(GNUm|[Mm])akefile$/);
  // The makefile that MPLAB X writes only calls the generated ones, and is no use without MPLAB X.
  if (makefile && (await text(makefile)).includes('.build-post'))
    found.push({ ...plain('Make', 'make'), missing: firstMissing(generator, 'make') });
  else if (makefile) found.push(plain('Make', 'make'));
  if (files.has('Cargo.toml')) found.push(plain('Cargo', 'cargo build'));
  if (files.has('package.json')) found.push(plain('npm', 'npm ci && npm test'));
  return found.sort((a, b) => Number(!!a.missing) - Number(!!b.missing));
}
