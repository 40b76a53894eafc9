import { BenchlineError, messageOf } from '../../../shared/errors';
import { api } from '../../api';
import { useSee } from './see-store';

/** A USB camera's picture is some frames old when it arrives. */
const CAMERA_LAG_MS = 200;

/** A camera that draws on a canvas when asked. */
export interface Feed {
  /** Names the camera, to keep its calibration by. */
  label: string;
  /** Throws, with the reason, when there is no picture. With `fresh`, the picture was taken after the call. */
  draw(canvas: HTMLCanvasElement, fresh?: boolean): Promise<void>;
  close(): void;
}

const OPEN_PROBLEMS = new Map([
  ['NotFoundError', 'No camera was found. Plug one in, and try again.'],
  ['OverconstrainedError', 'That camera is not plugged in any more.'],
  ['NotReadableError', 'The camera is in use. Close the program that has it, and try again.'],
  ['NotAllowedError', 'The system does not let Benchline use the camera. Allow it in the privacy settings.'],
]);

function contextOf(
  canvas: HTMLCanvasElement,
  width: number,
  height: number,
): CanvasRenderingContext2D | null {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  return canvas.getContext('2d');
}

export const SIMULATED_FEED: Feed = {
  label: 'Simulated camera',
  async draw(canvas) {
    const picture = await api.scan.simulatedPicture();
    if (!picture) throw new BenchlineError('not-homed', 'Home the stage to see the simulated plate.');
    const { width, height, grey } = picture;
    const image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    grey.forEach((value, index) => (pixels[index] = 0xff000000 + 0x010101 * value));
    contextOf(canvas, width, height)?.putImageData(image, 0, 0);
  },
  close: () => undefined,
};

export async function openUsbFeed(deviceId: string): Promise<Feed> {
  await api.app.allowCamera();
  const wanted = { width: { ideal: 1280 }, ...(deviceId && { deviceId: { exact: deviceId } }) };
  const stream = await navigator.mediaDevices.getUserMedia({ video: wanted }).catch((error: unknown) => {
    const problem =
      OPEN_PROBLEMS.get((error as Error).name) ?? `The camera did not open: ${messageOf(error)}`;
    throw new BenchlineError('device-fault', problem);
  });
  const [track] = stream.getVideoTracks();
  const video = Object.assign(document.createElement('video'), { muted: true, srcObject: stream });
  // A camera that never plays shows as one that gives no picture.
  video.play().catch(() => undefined);
  const devices = await navigator.mediaDevices.enumerateDevices().catch(() => []);
  const cameras = devices.filter(({ kind }) => kind === 'videoinput');
  useSee.setState({ cameras: cameras.map(({ deviceId: id, label }) => ({ id, label })) });
  return {
    label: track?.label ?? '',
    async draw(canvas, fresh) {
      if (fresh) {
        await new Promise((resolve) => setTimeout(resolve, CAMERA_LAG_MS));
        await new Promise((resolve) => video.requestVideoFrameCallback(resolve));
      }
      if (track?.readyState !== 'live' || track.muted)
        throw new BenchlineError('device-fault', 'The camera has stopped. Check its cable, and try again.');
      if (video.videoWidth === 0)
        throw new BenchlineError('device-fault', 'Waiting for the camera’s first picture…');
      contextOf(canvas, video.videoWidth, video.videoHeight)?.drawImage(video, 0, 0);
    },
    close: () => stream.getTracks().forEach((each) => each.stop()),
  };
}
