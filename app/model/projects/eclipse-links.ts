// Eclipse's .project names a linked file or folder as PROJECT_LOC/inc, or PARENT-2-PROJECT_LOC/inc for ../../inc.

const start = /^(\$%7B|\$\{)?(?:PARENT-(\d{1,2})-)?PROJECT_LOC(%7D|\})?(?=\/|$)/;

export const holdsLinks = (path: string): boolean => `/${path}`.endsWith('/.project');

/** From the project's folder. Empty for a link that starts anywhere else. */
export function pathOfLink(link: string): string {
  const [variable, , levels = 0] = start.exec(link) ?? [];
  if (variable === undefined) return '';
  return `.${'/..'.repeat(Number(levels))}${link.slice(variable.length).replaceAll('%20', ' ')}`;
}

/** Written as `model` is. `path` is from the project's folder, with any ".." at its start. */
export function linkTo(path: string, model: string): string {
  const [, open = '', , close = ''] = start.exec(model) ?? [];
  const parts = path.split('/').filter((part) => part !== '.');
  const down = parts.filter((part) => part !== '..');
  const levels = parts.length - down.length;
  const link = [`${open}${levels ? `PARENT-${levels}-` : ''}PROJECT_LOC${close}`, ...down].join('/');
  return model.includes(' ') ? link : link.replaceAll(' ', '%20');
}
