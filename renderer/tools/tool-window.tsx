import type { Launch } from '../../app/api/launch';
export function ToolWindow(_props: { launch: Launch }): null {
  return null;
}
