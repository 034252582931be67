// The benchmark's repositories, built from a seed.
import { TestRepo } from '../repos/test-repo';

class Stream {
  private readonly parts: Buffer[] = [];
  private clock = 1_500_000_000;

  commit(branch: string, message: string, files: Record<string, string>, from?: string): void {
    const who = `Bench <bench@example.com> ${(this.clock += 3600)} +0000`;
    const data = (text: string): string => `data ${Buffer.byteLength(text)}\n${text}\n`;
    const changes = Object.entries(files).map(([path, text]) => `M 100644 inline ${path}\n${data(text)}`);
    const head = `commit refs/heads/${branch}\nauthor ${who}\ncommitter ${who}\n${data(`${message}\n`)}`;
    this.parts.push(Buffer.from(head + (from ? `from refs/heads/${from}\n` : '') + changes.join('')));
  }

  into(branch: string): TestRepo {
    const repo = TestRepo.init();
    repo.bytes(['fast-import', '--quiet'], { input: Buffer.concat(this.parts) });
    repo.git('config', 'gc.auto', '0');
    repo.git('repack', '-adfq');
    repo.git('checkout', '-qf', branch);
    return repo;
  }
}

function randomFrom(seed: number): (below: number) => number {
  let state = seed;
  return (below) => (state = (state * 48271) % 2147483647) % below;
}

/**
 * `main` has sources in 50 folders and a main.c of 3,000 lines. Each commit of `topic` edits main.c and two others.
 * `base-other` adds a file to main, and `base-same` changes the top of main.c.
 */
export function series(commits: number, fileCount: number): TestRepo {
  const random = randomFrom(1);
  const source = (name: string, length: number): string[] =>
    Array.from({ length }, (_, n) => `static int ${name}_${n} = ${random(65536)};\n`);
  const units = Array.from({ length: fileCount }, (_, n) => `drivers/d${n % 50}/unit${n}.c`);
  const files = new Map([
    ...units.map((path, n) => [path, source(`u${n}`, 120)] as const),
    ['src/main.c', source('reg', 3000)],
  ]);
  const texts = (paths: string[]): Record<string, string> =>
    Object.fromEntries(paths.map((path) => [path, files.get(path)!.join('')]));

  const stream = new Stream();
  stream.commit('main', 'project: first import', texts([...files.keys()]));
  stream.commit('base-other', 'docs: add notes', { 'NOTES.txt': 'notes\n' }, 'main');
  stream.commit(
    'base-same',
    'main: add banner',
    { 'src/main.c': `/* banner */\n${files.get('src/main.c')!.join('')}` },
    'main',
  );
  for (let step = 0; step < commits; step++) {
    const touched = ['src/main.c', units[random(fileCount)]!, units[random(fileCount)]!];
    for (const path of touched)
      files.get(path)![20 + random(files.get(path)!.length - 20)] = `static int step${step} = ${step};\n`;
    stream.commit('topic', `fw: step ${step}`, texts(touched), step ? undefined : 'main');
  }
  return stream.into('topic');
}

/** A long history of small commits, each to one of `fileCount` files. `base` is the last `own` commits' parent. */
export function longHistory(commits: number, fileCount: number, own: number): TestRepo {
  const stream = new Stream();
  for (let n = 0; n < commits; n++) {
    const file = n % fileCount;
    stream.commit('topic', `fw: step ${n}`, { [`d${file % 70}/f${file}.c`]: `int step = ${n};\n` });
  }
  const repo = stream.into('topic');
  if (own) repo.git('branch', 'main', `topic~${own}`);
  return repo;
}

/** An MPLAB X project of 500 sources with CRLF. Each commit edits one, and checks in an object file. */
export function messyHistory(commits: number): TestRepo {
  const random = randomFrom(1);
  const source = (file: number, step: number): Record<string, string> => ({
    [`src/d${file % 20}/f${file}.c`]: Array.from(
      { length: 60 },
      (_, n) => `int f${file}_${n} = ${n === step % 60 ? step : n};\r\n`,
    ).join(''),
  });
  const project = '<project><type>com.microchip.mplab.nbide.embedded.makeproject</type></project>';
  const stream = new Stream();
  const sources = Array.from({ length: 500 }, (_, file) => source(file, 0));
  stream.commit('main', 'project: first import', Object.assign({ 'nbproject/project.xml': project }, ...sources));
  for (let step = 1; step < commits; step++) {
    const file = random(500);
    const object = { [`build/default/production/f${file % 200}.o`]: `\0${String(step).repeat(200)}` };
    stream.commit('main', `fw: step ${step}`, { ...source(file, step), ...object });
  }
  return stream.into('main');
}
