export { canStream } from '../imaging-stage';
