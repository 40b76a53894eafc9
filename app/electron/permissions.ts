import { session, type WebContents } from 'electron';
import { PAGE_URL } from './page';

let allowed = false;

/** Called when the user picks a camera. Until then, the page cannot even list them. */
export function allowCamera(): void {
  allowed = true;
}

/** Refuses every permission but one: pictures without sound, for our own page, once the user has asked. */
export function guardPermissions(): void {
  const { defaultSession } = session;
  const mayUseCamera = (contents: WebContents | null, permission: string, isMainFrame: boolean): boolean =>
    allowed && permission === 'media' && isMainFrame && contents?.getURL() === PAGE_URL;
  defaultSession.setPermissionRequestHandler((contents, permission, answer, details) => {
    const isVideo = 'mediaTypes' in details && details.mediaTypes?.join() === 'video';
    answer(isVideo && mayUseCamera(contents, permission, details.isMainFrame));
  });
  defaultSession.setPermissionCheckHandler(
    (contents, permission, _origin, { mediaType, isMainFrame }) =>
      mediaType === 'video' && mayUseCamera(contents, permission, isMainFrame),
  );
}
