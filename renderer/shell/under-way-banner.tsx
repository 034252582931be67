import { TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { underWay } from '../../app/repository/under-way';
import { useRepository } from '../stores/repository';

export function UnderWayBanner(): ReactElement | null {
  const operation = useRepository().underWay;
  if (!operation) return null;
  const { message, cure } = underWay(operation);
  return (
    <div className="banner tone-amber cluster" role="alert">
      <TriangleAlert />
      <span className="grow">
        <strong>{message}</strong> {cure}
      </span>
    </div>
  );
}
