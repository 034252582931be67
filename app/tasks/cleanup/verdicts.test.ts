import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { clean, diagnose, filesOf, inSession } from '../../../e2e/repos/clean';
import { run } from '../../../e2e/repos/command';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { generatedIn } from '../../firmware/generated';
import { teamProfileName } from '../../model/cleanup/types';
import { Cleaner } from './cleaner';
import { saveCorrections } from './corrections';
import { glimpse } from './glimpse';

const elf = (type: number): string => `\x7fELF\x01\x01\x01${'\0'.repeat(9)}${String.fromCharCode(type)}\0\x28\0\x01\0`;
const [object, program] = [elf(1), elf(2)];
const coff = `\x40\x12${'\0'.repeat(20)}`;
// A record of 2 bytes, which with its header add up to 256.
const omf = `\x02\x02\0\x7e\x7e${'\0'.repeat(20)}`;
const mplab = { 'nbproject/project.xml': '<type>com.microchip.mplab.nbide.embedded.makeproject</type>' };

async function verdictsOf(repo: TestRepo): Promise<Record<string, string>> {
  const rows = (await diagnose(repo)).findings.flatMap(({ section, paths, why, reasons }) =>
    paths.map((path) => [path, `${section}: ${new Map(reasons).get(path) ?? why}`]),
  );
  return Object.fromEntries(rows);
}

test('with no profile, contents and sources decide, and every verdict has its reason', async () => {
  const repo = TestRepo.init();
  repo.commit('one', {
    ...{ 'adc.c': 'a', 'adc.o': object, 'adc.d': 'adc.o: adc.c\n', 'adc.lst': 'l', 'adc.rst': 'The ADC\n=======\n' },
    ...{
      'pic/lcd.c': 'l',
      'pic/lcd.o': coff,
      'c51/key.c': 'k',
      'c51/KEY.OBJ': omf,
      'c51/key': omf,
      'c51/key.M51': 'm',
    },
    ...{
      'src/uart.c': 'u',
      'out/uart.o': object,
      'out/uart.d': 'out/uart.o: \\\n src/uart.c\n',
      'out/Makefile': 'all:',
    },
    ...{ 'out/fw.elf': program, 'out/fw.map': 'Memory Configuration\n', 'out/fw.hex': ':0', 'out/v1.2.hex': ':1' },
    ...{ 'vendor/crypto.o': object, 'vendor/adc.o': object, 'shipped/fw.elf': program, 'secret.c': 's' },
    ...{ 'secret.o': object, 'case.c': 'c', 'case.obj': 'v 0 0 0\n', 'tool.d': 'void main() {}\n' },
    ...{ 'mesh.c': 'm', 'mesh.obj': 'v 1 1 1\n' },
  });
  repo.commit('two', { 'secret.c': null, 'mesh.obj': object });
  const verdicts = await verdictsOf(repo);
  expect(verdicts).toEqual({
    'adc.o': 'remove: an object file built from adc.c',
    'adc.d': 'remove: a dependency list made from adc.c',
    'adc.lst': 'remove: a listing made from adc.c',
    'pic/lcd.o': 'remove: an object file built from lcd.c',
    'c51/KEY.OBJ': 'remove: an object file built from key.c',
    'c51/key': "remove: a linked program, beside the linker's own files",
    'c51/key.M51': 'remove: a list of symbols',
    'out/uart.o': 'remove: an object file built from uart.c',
    'out/uart.d': 'remove: a dependency list made from uart.c',
    'out/fw.elf': "remove: a linked program, beside the linker's own files",
    'out/fw.map': 'remove: a list of symbols',
    'out/fw.hex': 'remove: a firmware image, in a folder of compiler output',
    'out/v1.2.hex': 'kept: looks like a release: the build does not name its own files so',
    'vendor/crypto.o': "unsure: an object file with no source here: perhaps a vendor's",
    'vendor/adc.o': 'unsure: perhaps built from adc.c',
    'secret.o': 'unsure: an object file that outlived its source',
  });
  const staying = filesOf(repo).filter((path) => !verdicts[path]?.startsWith('remove'));
  await clean(repo, 'recommended');
  expect([filesOf(repo).filter((path) => !path.startsWith('.git')), repo.status()]).toEqual([staying, '']);
  expect((await clean(repo, 'recommended')).status).toBe('unchanged');
});

test('what is not sure in an output folder survives its removal, and new sources are not ignored', async () => {
  const repo = TestRepo.init();
  const staying = {
    '.project': '',
    '.cproject': ['Debug', 'boot', 'loader'].map((name) => `<configuration id="x" name="${name}">`).join(''),
    'Debug/calibration.csv': '1',
    'boot/boot.c': 'b',
    'loader/vendor.bin': '\0',
  };
  repo.commit('one', { ...staying, 'Debug/subdir.mk': 'm', 'boot/boot.o': 'o' });
  await clean(repo, 'recommended');
  expect(filesOf(repo).filter((path) => !path.startsWith('.git'))).toEqual(Object.keys(staying).sort());
  const isIgnored = (path: string): boolean => repo.tries(['check-ignore', '-q', path]);
  expect(['Debug/new.o', 'boot/new.c', 'loader/new.c'].map(isIgnored)).toEqual([true, false, false]);
});

test('what a person put among the output does not go for its ending, its name or its depth', async () => {
  const repo = TestRepo.init();
  const each = (...paths: string[]): Record<string, string> => Object.fromEntries(paths.map((path) => [path, 'x']));
  const built = (stem: string): Record<string, string> => ({ [`${stem}.o`]: object, [`${stem}.d`]: 'a.o: a.c\n' });
  const output = {
    ...{ ...built('make/out/adc'), ...built('flat/key'), ...built('ide/Debug/lcd') },
    ...each('make/out/adc.lst', 'ide/Debug/subdir.mk', 'ide/Debug/fw.elf', 'ide/Debug/fw.map'),
    ...each('cm/build/CMakeCache.txt', 'cm/build/generated/version.h', 'cm/build/sdk/Makefile', 'cm/build/sdk/run.sh'),
  };
  const needed = {
    ...each('make/adc.c', 'make/out/link.xcl', 'make/out/files.lst', 'make/out/exports.sym', 'make/out/trace.d'),
    ...each('flat/key.c', 'flat/key.xcl', 'flat/key.opt', 'ide/lcd.c', 'ide/.project'),
    ...each('ide/Debug/fw.pem', 'ide/Debug/fw.jlink', 'ide/Debug/libradio.a', 'ide/Debug/radio.o'),
    ...each('cm/build/toolchain.cmake', 'cm/build/scripts/flash.sh', 'cm/build/keys/sign.pem'),
    'ide/.cproject': '<configuration id="x" name="Debug">',
  };
  repo.commit('one', { ...output, ...needed });
  await clean(repo, 'recommended');
  expect(filesOf(repo).filter((path) => !path.startsWith('.git'))).toEqual(Object.keys(needed).sort());
});

test("the team's profile corrects verdicts in every clone, later corrections winning", async () => {
  const repo = TestRepo.init();
  repo.commit('one', {
    ...mplab,
    'nbproject/configurations.xml': '<itemPath>logs/table.txt</itemPath>',
    ...{ 'build/a.o': '1', 'build/b.o': '2', 'logs/1.txt': '3', 'logs/table.txt': '4' },
  });
  await inSession(repo, async (session) => {
    const { refs } = await session.snapshot();
    const going = async (): Promise<string[]> => {
      const { diagnosis } = await Cleaner.of(session.previewer.rewriter).examine(refs, [], {});
      return diagnosis.findings.flatMap(({ recommended, paths }) => (recommended ? paths : []));
    };
    expect(await going()).toEqual(['build/a.o', 'build/b.o']);
    saveCorrections(session.repository, { remove: ['/logs/'], keep: ['/build/'] });
    saveCorrections(session.repository, { remove: ['/build/b.o'], keep: [] });
    expect(await going()).toEqual(['build/b.o', 'logs/1.txt']);
  });
  repo.git('add', teamProfileName);
  repo.commit('share', {});
  const generated = await inSession(repo, async ({ repository: { store } }) =>
    generatedIn(store, await store.treeOf(repo.id('HEAD'))),
  );
  expect([...generated.keys()].sort()).toEqual(['build/b.o', 'logs/1.txt']);
  await clean(repo, 'recommended');
  expect(filesOf(repo).filter((path) => /^(build|logs)/.test(path))).toEqual(['build/a.o', 'logs/table.txt']);
  expect([repo.status(), existsSync(join(repo.path, 'logs/1.txt'))]).toEqual(['', true]);
});

test('a damaged team profile is refused by name, and never written over', async () => {
  const repo = TestRepo.init();
  const text = '{ "version": 1, "corrections": [{ "kep": ["/build/"] }] }';
  repo.commit('one', { ...mplab, 'build/a.o': '1', [teamProfileName]: text });
  await expect(diagnose(repo)).rejects.toThrow(/respin-profile\.json cannot be read: corrections\.0\.kep/);
  await inSession(repo, async ({ repository }) => {
    expect(() => saveCorrections(repository, { remove: ['/a'], keep: [] })).toThrow('cannot be read');
    expect((await generatedIn(repository.store, await repository.store.treeOf(repo.id('HEAD')))).size).toBe(0);
  });
  expect(readFileSync(join(repo.path, teamProfileName), 'utf8')).toBe(text);
});

test('a look inside gives the latest text, or the words in a binary', async () => {
  const repo = TestRepo.init();
  repo.commit('one', { 'a.txt': 'old', 'a.o': `${object}GCC: (GNU) 12\0` });
  repo.commit('two', { 'a.txt': 'new\r\ntext' });
  await inSession(repo, async (session) => {
    const surveyed = await Cleaner.of(session.previewer.rewriter).survey((await session.snapshot()).refs, [], {});
    const look = (path: string): Promise<unknown> => glimpse(session.repository.store, surveyed, path);
    expect(await look('a.txt')).toEqual({ bytes: 9, versions: 2, isText: true, lines: ['new', 'text'], isWhole: true });
    expect(await look('a.o')).toMatchObject({ isText: false, lines: ['GCC: (GNU) 12'] });
    await expect(look('b')).rejects.toThrow('No commit has b');
  });
});

test('a damaged team profile stops the recommended rules alone, in a dry run too', () => {
  const repo = TestRepo.init();
  repo.commit('one', { ...mplab, 'build/a.o': '1', 'notes.txt': 'a\r\n', [teamProfileName]: '{' });
  const told = /respin-profile\.json cannot be read: it is not valid JSON/;
  const { error } = run(repo, 'cleanup', '--dry-run');
  expect([error?.message, error?.cure]).toEqual([expect.stringMatching(told), expect.stringContaining('Correct it')]);
  const named = run(repo, 'cleanup', '--remove', 'notes.txt', '--eol', '--dry-run');
  expect(named).toMatchObject({ status: 'ready', removed: ['notes.txt'], diagnosis: { findings: [], secrets: [] } });
  expect(named.warnings).toContainEqual({ code: 'damaged-file', message: expect.stringMatching(told) });
});
