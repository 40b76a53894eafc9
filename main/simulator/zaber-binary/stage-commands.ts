import { BIT, COMMAND, NO_SUCH_COMMAND, refuseUnless, within, type Answer, type Request } from './protocol';
import { SETTING as S, type Settings } from './settings';
import type { SimulatedBinaryStage } from './stage';

function storedPosition(settings: Settings, { command, data }: Request): number {
  refuseUnless(settings.version >= 504, NO_SUCH_COMMAND);
  refuseUnless(within(data, 0, 15), command * 100);
  refuseUnless(command === COMMAND.readStoredPosition || settings.bit(BIT.referenced), command * 100 + 1);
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
    case COMMAND.home:
      stage.home(answer);
      return true;
    case COMMAND.storePosition:
      storedPosition(settings, request);
      settings.storedPositions[data] = drive.position;
      break;
    case COMMAND.readStoredPosition:
      answer(command, storedPosition(settings, request));
      return true;
    case COMMAND.moveToStored:
      stage.moveTo(command, storedPosition(settings, request), answer);
      return true;
    case COMMAND.moveAbsolute:
      stage.moveTo(command, data, answer);
      return true;
    case COMMAND.moveRelative:
      refuseUnless(!settings.isFirmware5 || Math.abs(data) <= settings.get(S.maxRelative), 2146);
      stage.moveTo(command, drive.position + data, answer);
      return true;
    case COMMAND.moveAtSpeed:
      stage.moveAtSpeed(data, answer);
      return true;
    case COMMAND.stop:
      stage.stop(answer);
      return true;
    case S.resolution: {
      const position = Math.floor((drive.position * data) / settings.get(S.resolution));
      settings.write(command, data);
      drive.position = position;
      break;
    }
    case COMMAND.setPosition:
      refuseUnless(within(data, settings.get(S.min), settings.get(S.max)), command);
      drive.position = data;
      settings.setBit(BIT.referenced, true);
      break;
    case COMMAND.park:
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
