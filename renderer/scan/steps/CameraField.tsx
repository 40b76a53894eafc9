import { Button, Group, Modal, NativeSelect, Stack } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { Camera } from '../../../shared/scan/camera';
import type { ImagingProtocol } from '../../../shared/scan/protocol';
import { NumberField } from '../../components/NumberField';
import { Notice, PairField, Row } from '../parts';
import { edit, setCameras, useScan } from '../store';
import { formatSize } from '../words';
import { NameField } from './NameField';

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

function CameraDialog({
  from,
  adding,
  onClose,
}: {
  from: Camera;
  adding: boolean;
  onClose(): void;
}): ReactElement {
  const cameras = useScan((state) => state.cameras);
  const [camera, setCamera] = useState(adding ? { ...from, name: 'My camera' } : from);
  const change = (part: Partial<Camera>): void => setCamera({ ...camera, ...part });
  const others = adding ? cameras : cameras.filter(({ name }) => name !== from.name);
  const taken = others.some(({ name }) => name === camera.name);
  const close = (list: Camera[], chosen: Camera): void => {
    setCameras([...list].sort((a, b) => a.name.localeCompare(b.name)));
    choose(chosen);
    onClose();
  };
  return (
    <Modal opened onClose={onClose} title={adding ? 'Add a camera' : 'Edit the camera'}>
      <Stack gap="sm">
        <NameField label="Camera name" value={camera.name} onChange={(name) => change({ name })} />
        <PairField
          labels={['Sensor width', 'Sensor height']}
          unit="mm"
          rules={{ min: 0.001, max: 1000 }}
          value={[camera.sensorWidthMm, camera.sensorHeightMm]}
          onChange={([sensorWidthMm, sensorHeightMm]) => change({ sensorWidthMm, sensorHeightMm })}
        />
        <NumberField
          label="Pixel size"
          unit="µm"
          min={0.01}
          max={1000}
          value={camera.pixelUm}
          onChange={(pixelUm: number) => change({ pixelUm })}
        />
        <Row>
          <NumberField
            optional
            label="Top frame rate"
            placeholder="No limit"
            unit="Hz"
            min={0.001}
            value={camera.maxFrameRateHz}
            onChange={(maxFrameRateHz) => change({ maxFrameRateHz })}
          />
          <NumberField
            optional
            label="Top line rate (TDI)"
            placeholder="No limit"
            unit="Hz"
            min={1}
            value={camera.maxLineRateHz}
            onChange={(maxLineRateHz) => change({ maxLineRateHz })}
          />
        </Row>
        <Notice kind="problem">{taken && 'Another camera has this name. Choose a different one.'}</Notice>
        <Group justify="flex-end" gap="xs">
          {others.length < cameras.length && (
            <Button variant="subtle" color="red" mr="auto" onClick={() => close(others, from)}>
              Remove from list
            </Button>
          )}
          <Button variant="default" onClick={onClose}>
            Cancel
          </Button>
          <Button disabled={taken} onClick={() => close([...others, camera], camera)}>
            Save camera
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}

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
