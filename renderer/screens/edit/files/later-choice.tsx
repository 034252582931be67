import type { ReactElement } from 'react';
import type { Later } from '../../../../app/model/plan/schema';
import { Segmented } from '../../../ui/segmented';

export function LaterChoice({ value, onChange }: { value: Later; onChange(later: Later): void }): ReactElement {
  return (
    <div className="cluster" style={{ flexWrap: 'wrap', rowGap: 2 }}>
      <span className="muted">Later commits</span>
      <Segmented
        label="Later commits"
        value={value}
        onChange={onChange}
        options={[
          ['carry', 'carry the change'],
          ['stay', 'stay as they were'],
        ]}
      />
    </div>
  );
}
