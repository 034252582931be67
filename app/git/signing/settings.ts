import type { Config } from '../repository/config';

export const signsCommits = (config: Config): boolean => config.flag('commit.gpgsign');

export const signsTags = (config: Config): boolean =>
  config.flag('tag.gpgsign') || config.flag('tag.forcesignannotated');
