/** The project files that Respin can read. `files` is how .gitattributes names them. */
export const projectKinds = {
  mplab: { title: 'MPLAB X project', files: ['**/nbproject/configurations.xml'] },
  keil: { title: 'Keil project', files: ['*.uvprojx', '*.uvproj'] },
  keilOptions: { title: 'Keil options', files: ['*.uvoptx', '*.uvopt'] },
  cubeMx: { title: 'CubeMX configuration', files: ['*.ioc'] },
  eclipse: { title: 'Eclipse project', files: ['.cproject'] },
  iar: { title: 'IAR project', files: ['*.ewp'] },
  studio: { title: 'Microchip Studio project', files: ['*.cproj', '*.cppproj'] },
} as const;

export type ProjectKind = keyof typeof projectKinds;

const endings = (Object.keys(projectKinds) as ProjectKind[]).flatMap((kind) =>
  projectKinds[kind].files.map((pattern) => ({
    kind,
    ending: pattern.startsWith('*') ? pattern.replace(/^\*+/, '') : `/${pattern}`,
  })),
);

export function projectKindOf(path: string): ProjectKind | null {
  const lower = `/${path.toLowerCase()}`;
  return endings.find(({ ending }) => lower.endsWith(ending))?.kind ?? null;
}
