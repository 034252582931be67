import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generatedAmong } from './generated';
import { profileFolder } from './profiles';

const mplab = '<type>com.microchip.mplab.nbide.embedded.makeproject</type>';

/** For each tool: its project files, what must go, and what must stay. A dot in mid-air stands for a space. */
const cases: Record<string, [projectFiles: Record<string, string>, goes: string, stays: string]> = {
  'MPLAB X': [
    {
      'nbproject/project.xml': mplab,
      'nbproject/project.project': '',
      'nbproject/configurations.xml': String.raw`<linkerLibFileItem>DIST\default\production\Own.a</linkerLibFileItem>
        <itemPath>C:/Users/bench/fw/build/table.o</itemPath><loadableFile>dist/boot.hex</loadableFile>
        <makeArtifact PL="." CT="3" OP="dist/default/debug/sub.a"></makeArtifact>
        <makeCustomizationPostStep>hexmate &quot;dist\key.hex&quot; -o out.hex</makeCustomizationPostStep>`,
    },
    'build/a.o dist/default/production/fw.X.production.hex dist/default/production/fw.a debug/x.elf disassembly/listing.disasm .generated_files/flags/x nbproject/private/configurations.xml nbproject/Makefile-impl.mk nbproject/Package-default.bash nbproject/project.project funclist MPLABXLog.xml main.lst',
    'Makefile main.c other.lst nbproject/project.properties dist/default/production/own.a build/table.o dist/boot.hex dist/default/debug/sub.a dist/key.hex dist/default/production/V1.02.zip dist/default/production/fw.hex dist/default/production/v1.2.production.hex dist/flasher.exe dist/trace.csv dist/lib/vendor.a debug/debug.c build/make.py source/debug/x.elf Tools/build/x.o releases/v1.hex mcc_generated_files/mcc.c app.gld',
  ],
  'MPLAB X with a debug folder of its own': [{ 'nbproject/project.xml': mplab }, '', 'debug/uart.c debug/pins.txt'],
  'a NetBeans project of another kind': [
    { 'nbproject/project.xml': '<type>org.netbeans.java</type>' },
    '',
    'build/a.class',
  ],
  'MPLAB for VS Code': [
    { '.vscode/fw.mplab.json': '{}' },
    '_build/fw/id.c out/fw/default.hex',
    'cmake/fw/user.cmake _build/user.cmake',
  ],
  'MPLAB 8': [
    { 'fw.mcp': '[HEADER]\r\ndir_tmp=obj\r\nfile_000=main.c\r\nfile_001=float.o\r\n' },
    'main.o MAIN.LST fw.map fw.xrf fw.cof main.err fw.mcs obj/b.o',
    'fw.mcw fw.lkr math.lib float.o fw.hex vendor/x.o',
  ],
  mikroC: [{ 'fw.mcppi': '' }, 'lcd.asm lcd.mcl fw.lst fw.dct fw.log', 'lcd.c delay.asm vendor.mcl fw.cfg notes.log'],
  Keil: [
    {
      'USER/fw.uvprojx': String.raw`<OutputDirectory>..\obj\</OutputDirectory><ListingPath>.\</ListingPath><ScatterFile>..\OBJ\fw.sct</ScatterFile>`,
    },
    'OBJ/a.o OBJ/a.d OBJ/a.crf OBJ/fw.axf OBJ/fw.hex OBJ/fw.htm OBJ/fw.build_log.htm USER/fw.map USER/Old/fw.lnp USER/Old/b.o USER/fw.uvguix.bench USER/JLinkLog.txt',
    'OBJ/fw.sct OBJ/dsp.lib OBJ/v1.hex USER/help.htm USER/fw.uvoptx USER/startup.s USER/RTE/x.h lib/x.o',
  ],
  IAR: [
    {
      'fw.ewp': String.raw`<configuration><name>Debug</name><name>ExePath</name><state>out\bin</state><state>$PROJ_DIR$\Debug\Obj\rom.o</state>`,
    },
    'Debug/Obj/a.o Debug/List/fw.map Debug/BrowseInfo/a.pbi out/bin/fw.out settings/fw.dni fw.dep',
    'fw.ewd fw.icf Debug/notes.txt Debug/Obj/rom.o',
  ],
  STM32CubeIDE: [
    { '.project': '', '.cproject': '<configuration artifactName="x" name="Debug">' },
    'Debug/makefile Debug/Core/subdir.mk Debug/fw.elf',
    'fw.ioc flash.ld .mxproject Drivers/Debug/x.o Release/v1.hex Debug/trace.c',
  ],
  'Microchip Studio': [
    { 'fw.atsln': '', 'fw/fw.cproj': String.raw`<None Include="Debug\fuses.dat">` },
    'fw/Debug/Makefile fw/Debug/main.o fw/Release/fw.hex fw/Release/fw.elf fw/Release/fw.map fw.atsuo .vs/fw/v14/.atsuo',
    'fw/main.c fw/Debug/fuses.dat fw/src/Debug/x.dat Release/v1.hex',
  ],
  'Code Composer': [
    { '.ccsproject': '', '.project': '', '.cproject': '<configuration id="com.ti.ccstudio.x" name="Flash">' },
    'Flash/a.obj .launches/fw.launch .xdchelp',
    'a.c link.cmd targetConfigs/x.ccxml fw.syscfg',
  ],
  PlatformIO: [
    { 'platformio.ini': '' },
    '.pio/libdeps/x/x.cpp .pioenvs/a.o .piolibdeps/y.h',
    'lib/x/x.a data/x.bin boards/b.json',
  ],
  'ESP-IDF': [
    { 'CMakeLists.txt': 'include($ENV{IDF_PATH}/tools/cmake/project.cmake)' },
    'out/CMakeCache.txt out/config/sdkconfig.h sdkconfig.old',
    'sdkconfig dependencies.lock build/flash.txt',
  ],
  Zephyr: [{ 'prj.conf': '' }, 'build/CMakeCache.txt build/zephyr/zephyr.hex CMakeCache.txt', 'app.overlay notes.txt'],
  'an Eclipse configuration named like a folder of sources': [
    { '.project': '', '.cproject': '<configuration artifactName="x" name="boot">' },
    '',
    'boot/Makefile boot/vendor.bin boot/vendor.o boot/loader.elf',
  ],
  'MPLAB 8 with XC8, on another computer': [
    { 'fw.mcp': '[HEADER]\ndir_tmp=E:\\Work\\fw\\Objects\n' },
    'Objects/a.p1 Objects/a.pre fw.cmf fw.rlf fw.sdb fw.hxl fw.as startup.as',
    'delay.as Work/b.p1',
  ],
  'mikroC for dsPIC': [{ 'fw.mcpds': '' }, 'fw.lst lcd.c.ini fw.mcpds_callertable.txt', 'lcd.c setup.ini'],
  'Keil C51': [{ 'fw.uvproj': '<ListingPath></ListingPath>' }, 'MAIN.OBJ MAIN.LST fw.M51', 'STARTUP.A51 lib/x.obj'],
  "IAR's debugger scripts": [{ 'fw.ewp': '' }, 'settings/fw.cspy.bat', 'settings/flash.bat'],
  'CCS C': [{ 'main.ccspjt': '' }, 'main.cof main.STA main.esym main.tre', 'main.c main.hex part.sym'],
  'AVR Studio 4': [
    { 'fw.aps': '<AVRStudio><OUTPUTDIR>out\\</OUTPUTDIR>' },
    'out/Makefile out/fw.lss out/fw.hex fw.aws',
    'fw.c default/Makefile',
  ],
  MCUXpresso: [
    { '.cproject': '<configuration id="com.crt.advproject" name="Debug">' },
    'Debug/subdir.mk Debug/fw_Debug.ld',
    'fw.mex board/pins.c Debug/own.ld',
  ],
  CodeWarrior: [
    { '.cproject': '<configuration id="com.freescale.arm" name="FLASH">' },
    'FLASH/sources.mk FLASH/fw.args',
    'Project_Settings/flash.ld',
  ],
  'Simplicity Studio': [{ 'fw.slps': '' }, 'GNU·ARM·v10·-·Default/objects.mk', 'autogen/link.ld config/a.h fw.sls'],
  'e2 studio, by its makefiles alone': [
    { 'HardwareDebug/makefile.init': '# Automatically-generated file. Do not edit!', 'lib/sources.mk': 'SRC = a.c' },
    'HardwareDebug/makefile.init HardwareDebug/src/a.obj',
    'generate/start.asm lib/a.obj',
  ],
  'an Eclipse workspace': [{}, '.metadata/version.ini .metadata/.plugins/a/b.xml', 'fw/.project app/.metadata'],
  SEGGER: [
    { 'fw.emProject': '' },
    'Output/Debug/Obj/a.o Output/Debug/Obj/a.asm Output/Debug/Obj/fw.ld fw.emSession',
    'a.c flash_placement.xml',
  ],
  'SEGGER with an Output module': [{ 'fw.emProject': '' }, '', 'Output/pwm.asm Output/pins.txt'],
  'PSoC Creator': [
    { 'fw.cyprj': '' },
    'CortexM0/GCC/Debug/a.o codegentemp/boot.c fw.cyprj.bench fw.rpt',
    'Generated_Source/boot.c fw.cydwr',
  ],
  Arduino: [{}, 'build/build.options.json build/fw.ino.hex build/sketch/lcd.cpp', 'fw.ino lcd.cpp'],
  CMake: [
    {},
    'build/CMakeCache.txt build/Makefile build/generated/version.h own/CMakeCache.txt own/CMakeFiles/a.txt',
    'build/flash.sh build/shipped.hex build/releases/v1.hex own/CMakeLists.txt own/notes.txt',
  ],
  'Visual Studio': [
    { 'pc.csproj': '' },
    '.vs/pc/v17/.suo obj/Debug/pc.csproj.FileListAbsolute.txt obj/Debug/App.g.cs bin/Debug/pc.pdb',
    'Form.Designer.cs bin/Debug/pc.exe obj/case.obj .vs/tasks.vs.json',
  ],
  'C++Builder': [{ 'pc.cbproj': '' }, 'Win32/Debug/pc.ilc __history/a.cpp.~1~', 'Win32/Debug/Config.ini'],
  Quartus: [
    { 'top.qpf': '' },
    'db/top.db_info db/top.cdb incremental_db/README output_files/top.fit.rpt top.qws',
    'top.qsf output_files/top.sof',
  ],
  'Quartus beside a database': [{ 'top.qpf': '' }, '', 'db/parts.db db/README'],
  Altium: [{ 'b.PrjPcb': '' }, 'History/b.~(1).PcbDoc.Zip __Previews/b.SchDocPreview', 'b.PcbDoc History/changes.txt'],
  KiCad: [{ 'b.kicad_pro': '' }, 'b-backups/b-1.zip fp-info-cache _autosave-b.kicad_pcb', 'b.kicad_pcb parts.lib'],
  Proteus: [{ 'b.pdsprj': '' }, 'Project·Backups/b·1.pdsprj b.pdsprj.PC.me.workspace', 'c.pdsprj'],
};

async function generated(contents: Record<string, string>, names: string[], folder = '') {
  const paths = [...new Set([...Object.keys(contents), ...names])].map((name) => folder + name);
  const found = await generatedAmong(paths, async (path) => Buffer.from(contents[path.slice(folder.length)] ?? 'x'));
  return [...found.keys()].map((path) => path.slice(folder.length)).sort();
}

test.each(Object.entries(cases))('%s, at the top and in a folder', async (_, [contents, goes, stays]) => {
  const [going, staying] = [goes, stays].map((names) =>
    names.split(' ').flatMap((name) => name.replaceAll('·', ' ') || []),
  );
  for (const folder of ['', 'boards/rev [B]/']) {
    expect(await generated(contents, [...going!, ...staying!], folder)).toEqual(going!.sort());
  }
});

test("a user's own profile counts, and a broken one is refused by name", async () => {
  const file = join(profileFolder(), 'own.json');
  mkdirSync(profileFolder(), { recursive: true });
  const profile = { version: 1, id: 'own', name: 'Own', markers: [{ file: '*.own' }] };
  writeFileSync(file, JSON.stringify({ ...profile, remove: [{ patterns: ['tmp/'], why: 'scratch' }] }));
  expect(await generated({ 'a/fw.own': '' }, ['a/tmp/x', 'tmp/y'])).toEqual(['a/tmp/x']);
  writeFileSync(file, JSON.stringify({ ...profile, remove: [{ patterns: ['tmp/'] }] }));
  await expect(generated({}, [])).rejects.toThrow(/own\.json cannot be used: remove\.0\.why/);
  rmSync(file);
});
