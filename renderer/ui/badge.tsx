import { Cloud, Tag } from 'lucide-react';
import type { ComponentProps, ReactElement } from 'react';
import { isRemote, isTag } from '../../app/model/git/refs';
import { shortRef } from '../../app/model/text/show';
import { classes, type Tone } from './classes';

export function Badge({ tone = 'grey', className, ...rest }: ComponentProps<'span'> & { tone?: Tone }): ReactElement {
  return <span className={classes('badge', `tone-${tone}`, className)} {...rest} />;
}

/** A branch, remote branch or tag, by its full name. `edited` marks the branch that the plan is about. */
export function RefBadge({
  name,
  edited,
  ...rest
}: ComponentProps<'span'> & { name: string; edited?: boolean }): ReactElement {
  const tone = isTag(name) ? 'amber' : isRemote(name) ? 'grey' : edited ? 'blue' : 'green';
  const kind = isTag(name)
    ? 'Tag'
    : isRemote(name)
      ? 'Branch on a server:'
      : name === 'HEAD'
        ? 'Checked out, on no branch:'
        : 'Branch';
  return (
    <Badge tone={tone} className="ref" title={`${kind} ${shortRef(name)}`} {...rest}>
      {isTag(name) && <Tag />}
      {isRemote(name) && <Cloud />}
      <span className="clip">{shortRef(name)}</span>
    </Badge>
  );
}
