import { Button, Group, NativeSelect } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { Camera } from '../../../shared/scan/camera';
import type { ImagingProtocol } from '../../../shared/scan/protocol';
import { edit, useScan } from '../store';
import { formatSize } from '../words';
import { CameraDialog } from './CameraDialog';

const choose = (camera: Camera): void => edit<ImagingProtocol>({ camera });
const figures = (camera: Camera): string =>
  [
    camera.name,
    camera.sensorWidthMm,
    camera.sensorHeightMm,
    camera.pixelUm,
    camera.maxFrameRateHz,
    camera.maxLineRateHz,
  ].join();

/** A protocol carries its own copy of the camera, which may differ from the one of that name in the user's list. */
export function CameraField({ camera }: { camera: Camera }): ReactElement {
  const cameras = useScan((state) => state.cameras);
  const [dialog, setDialog] = useState<'add' | 'edit'>();
  const index = cameras.findIndex((each) => figures(each) === figures(camera));
  const listed = cameras.map(({ name }, at) => ({ value: String(at), label: name }));
  return (
    <Group gap="xs" align="flex-end" wrap="nowrap">
      <NativeSelect
        label="Camera"
        description={`Sensor ${formatSize([camera.sensorWidthMm, camera.sensorHeightMm])}, pixels ${camera.pixelUm} µm`}
        flex={1}
        value={String(index)}
        data={index < 0 ? [{ value: '-1', label: `${camera.name} (as in this set-up)` }, ...listed] : listed}
        onChange={(event) => choose(cameras[Number(event.currentTarget.value)] ?? camera)}
      />
      <Button variant="default" aria-label="Edit the camera" onClick={() => setDialog('edit')}>
        Edit…
      </Button>
      <Button variant="default" aria-label="Add a camera" onClick={() => setDialog('add')}>
        Add…
      </Button>
      {dialog && (
        <CameraDialog from={camera} adding={dialog === 'add'} onClose={() => setDialog(undefined)} />
      )}
    </Group>
  );
}
