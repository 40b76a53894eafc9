import { Button, Group, Modal, Stack } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { Camera } from '../../../shared/scan/camera';
import type { ImagingProtocol } from '../../../shared/scan/protocol';
import { Form } from '../../components/Form';
import { NameField } from '../../components/NameField';
import { NumberField } from '../../components/NumberField';
import { Notice, PairField, Row } from '../parts';
import { edit, setCameras, useScan } from '../store';

interface CameraDialogProps {
  from: Camera;
  adding: boolean;
  onClose(): void;
}

export function CameraDialog({ from, adding, onClose }: CameraDialogProps): ReactElement {
  const cameras = useScan((state) => state.cameras);
  const [camera, setCamera] = useState(adding ? { ...from, name: 'My camera' } : from);
  const change = (part: Partial<Camera>): void => setCamera({ ...camera, ...part });
  const others = adding ? cameras : cameras.filter(({ name }) => name !== from.name);
  const taken = others.some(({ name }) => name === camera.name);
  const close = (list: Camera[], chosen: Camera): void => {
    setCameras([...list].sort((a, b) => a.name.localeCompare(b.name)));
    edit<ImagingProtocol>({ camera: chosen });
    onClose();
  };
  return (
    <Modal opened onClose={onClose} title={adding ? 'Add a camera' : 'Edit the camera'}>
      <Form onSubmit={() => close([...others, camera], camera)}>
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
            <Button type="submit" disabled={taken}>
              Save camera
            </Button>
          </Group>
        </Stack>
      </Form>
    </Modal>
  );
}
