// One small project, written as each IDE would write it.

export interface Settings {
  files: string[];
  macros: string[];
  includes: string[];
  level: string;
  /** Something that only one computer cares about. */
  own: string;
}

export const plainSettings: Settings = {
  files: ['main.c'],
  macros: ['NDEBUG'],
  includes: ['inc'],
  level: '0',
  own: '1',
};

const each = (items: string[], write: (item: string, n: number) => string): string => items.map(write).join('');
const windows = (path: string): string => path.replaceAll('/', '\\');
const nameOf = (path: string): string => path.split('/').at(-1) ?? '';

export const mplabPath = 'nbproject/configurations.xml';

const writers = {
  [mplabPath]: ({ files, macros, includes, level, own }) => `<?xml version="1.0" encoding="UTF-8"?>
<configurationDescriptor version="62">
  <logicalFolder name="root" displayName="root" projectFiles="true">
    <logicalFolder name="SourceFiles"
                   displayName="Source Files"
                   projectFiles="true">
${each(files, (file) => `      <itemPath>${file}</itemPath>\n`)}    </logicalFolder>
  </logicalFolder>
  <confs>
    <conf name="default" type="2">
      <HI-TECH-COMP>
        <property key="define-macros" value="${macros.join(';')}"/>
        <property key="extra-include-directories" value="${includes.join(';')}"/>
        <property key="optimization-level" value="${level}"/>
      </HI-TECH-COMP>
      <PICkit3PlatformTool>
        <property key="voltagevalue" value="${own}"/>
      </PICkit3PlatformTool>
    </conf>
  </confs>
</configurationDescriptor>
`,
  'p.uvprojx': ({ files, macros, includes, level, own }) => `<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<Project>
  <Targets>
    <Target>
      <TargetName>Board</TargetName>
      <pCCUsed>${own}</pCCUsed>
      <Cads>
        <Optim>${level}</Optim>
        <Define>${macros.join(', ')}</Define>
        <IncludePath>${windows(includes.join(';'))}</IncludePath>
      </Cads>
      <Groups>
        <Group>
          <GroupName>Sources</GroupName>
          <Files>
${each(files, (file) => `            <File>\n              <FileName>${nameOf(file)}</FileName>\n              <FileType>1</FileType>\n              <FilePath>.\\${windows(file)}</FilePath>\n            </File>\n`)}          </Files>
        </Group>
      </Groups>
    </Target>
  </Targets>
</Project>
`,
  'p.uvoptx': ({ files, own }) => `<ProjectOpt>
  <Group>
    <GroupName>Sources</GroupName>
    <tvExp>${own}</tvExp>
${each(files, (file, n) => `    <File>\n      <GroupNumber>1</GroupNumber>\n      <FileNumber>${n + 1}</FileNumber>\n      <TopLine>${own}</TopLine>\n      <PathWithFileName>.\\${windows(file)}</PathWithFileName>\n      <FilenameWithoutPath>${nameOf(file)}</FilenameWithoutPath>\n    </File>\n`)}  </Group>
</ProjectOpt>
`,
  // It lists no files, so they stand for DMA requests.
  'p.ioc': ({ files, macros, level, own }) => {
    const requests = files.map((file) => file.replace(/\W/g, '_'));
    const lines = [
      ...requests.flatMap((name, n) => [`Dma.Request${n}=${name}`, `Dma.${name}.${n}.Instance=DMA_${name}`]),
      `Dma.RequestsNb=${requests.length}`,
      `Mcu.UserConstants=${macros.map((macro) => macro.replace('=', ',')).join(';')}`,
      `MxCube.Version=${own}`,
      `ProjectManager.CompilerOptimize=${level}`,
    ];
    return `#MicroXplorer Configuration settings - do not modify\n${lines.sort().join('\n')}\n`;
  },
  '.cproject': ({ macros, includes, level, own }) => `<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<?fileVersion 4.0.0?><cproject>
\t<tool id="gcc.1000${own}" name="GCC" superClass="gcc">
\t\t<option id="gcc.level.2000${own}" name="Optimization level" superClass="gcc.level" value="${level}"/>
\t\t<option id="gcc.symbols.3000${own}" name="Symbols" superClass="gcc.symbols" valueType="definedSymbols">
${each(macros, (macro) => `\t\t\t<listOptionValue builtIn="false" value="${macro}"/>\n`)}\t\t</option>
\t\t<option id="gcc.paths.4000${own}" name="Include paths" superClass="gcc.paths" valueType="includePath">
${each(includes, (folder) => `\t\t\t<listOptionValue builtIn="false" value="../${folder}"/>\n`)}\t\t</option>
\t</tool>
</cproject>
`,
  'p.ewp': ({ files, macros, includes, level, own }) => `<project>
  <fileVersion>${own}</fileVersion>
  <configuration>
    <name>Debug</name>
    <option>
      <name>CCDefines</name>
${each(macros, (macro) => `      <state>${macro}</state>\n`)}    </option>
    <option>
      <name>CCIncludePath2</name>
${each(includes, (folder) => `      <state>$PROJ_DIR$\\${windows(folder)}</state>\n`)}    </option>
    <option>
      <name>CCOptLevel</name>
      <state>${level}</state>
    </option>
  </configuration>
${each(files, (file) => `  <file>\n    <name>$PROJ_DIR$\\${windows(file)}</name>\n  </file>\n`)}</project>
`,
  'p.cproj': ({ files, macros, includes, level, own }) => `\ufeff<?xml version="1.0" encoding="utf-8"?>
<Project>
  <PropertyGroup>
    <avrtoolserialnumber>${own}</avrtoolserialnumber>
  </PropertyGroup>
  <PropertyGroup Condition=" '$(Configuration)' == 'Debug' ">
    <avrgcc.compiler.optimization.level>${level}</avrgcc.compiler.optimization.level>
    <avrgcc.compiler.symbols.DefSymbols>
      <ListValues>
${each(macros, (macro) => `        <Value>${macro}</Value>\n`)}      </ListValues>
    </avrgcc.compiler.symbols.DefSymbols>
    <avrgcc.compiler.directories.IncludePaths>
      <ListValues>
${each(includes, (folder) => `        <Value>../${folder}</Value>\n`)}      </ListValues>
    </avrgcc.compiler.directories.IncludePaths>
  </PropertyGroup>
  <ItemGroup>
${each(files, (file) => `    <Compile Include="${windows(file)}">\n      <SubType>compile</SubType>\n    </Compile>\n`)}  </ItemGroup>
</Project>
`,
} satisfies Record<string, (settings: Settings) => string>;

export type ProjectPath = keyof typeof writers;
export const projectPaths = Object.keys(writers) as ProjectPath[];

export const projectFile = (path: ProjectPath, changed: Partial<Settings> = {}): string =>
  writers[path]({ ...plainSettings, ...changed });

/** For `TestRepo.commit`. */
export const mplab = (changed: Partial<Settings> = {}): Record<string, string> => ({
  [mplabPath]: projectFile(mplabPath, changed),
});
