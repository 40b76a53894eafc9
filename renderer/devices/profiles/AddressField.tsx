import type { ReactElement } from 'react';
import { NumberField } from '../../components/NumberField';

interface AddressFieldProps {
  value: number;
  /** Modbus TCP has a device at 0, which in RTU is every device at once. */
  lowest: 0 | 1;
  onChange(address: number): void;
}

export function AddressField({ lowest, ...field }: AddressFieldProps): ReactElement {
  return (
    <NumberField
      label="Address"
      description="Its unit or slave number; most ship as 1. This does not change the device."
      integer
      min={lowest}
      max={255}
      {...field}
    />
  );
}
