import { BIT, refuseUnless, within, type Answer, type Request } from './protocol';
import { SETTING as S, type Settings } from './settings';
import type { SimulatedBinaryStage } from './stage';

function storedPosition(settings: Settings, { command, data }: Request): number {
  refuseUnless(settings.version >= 504, 64);
  refuseUnless(within(data, 0, 15), command * 100);
  refuseUnless(command === 17 || settings.bit(BIT.referenced), command * 100 + 1);
  return settings.storedPositions[data] ?? 0;
}

/** Carries out a command that needs a motor. False for any other. */
export function runStageCommand(
  stage: SimulatedBinaryStage,
  settings: Settings,
  request: Request,
  answer: Answer,
): boolean {
  const { command, data } = request;
  const { drive } = stage;
  switch (command) {
    case 1:
      stage.home(answer);
      return true;
    case 16:
      storedPosition(settings, request);
      settings.storedPositions[data] = drive.position;
      break;
    case 17:
      answer(command, storedPosition(settings, request));
      return true;
    case 18:
      stage.moveTo(command, storedPosition(settings, request), answer);
      return true;
    case 20:
      stage.moveTo(command, data, answer);
      return true;
    case 21:
      refuseUnless(!settings.isFirmware5 || Math.abs(data) <= settings.get(S.maxRelative), 2146);
      stage.moveTo(command, drive.position + data, answer);
      return true;
    case 22:
      stage.moveAtSpeed(data, answer);
      return true;
    case 23:
      stage.stop(answer);
      return true;
    case S.resolution: {
      const position = Math.floor((drive.position * data) / settings.get(S.resolution));
      settings.write(command, data);
      drive.position = position;
      break;
    }
    case 45:
      refuseUnless(within(data, settings.get(S.min), settings.get(S.max)), command);
      drive.position = data;
      settings.setBit(BIT.referenced, true);
      break;
    case 65:
      if (settings.isFirmware5) return false;
      refuseUnless(within(data, 0, 1), command);
      stage.park(data === 1);
      break;
    default:
      return false;
  }
  answer(command, data);
  return true;
}
