// The areas that the first paint does not call, with the engines behind them.

export { analysisHandlers as analysis } from './analysis';
export { checkHandlers as check } from './check';
export { modulesHandlers as modules } from './modules';
export { profilesHandlers as profiles } from './profiles';
export { runsHandlers as runs } from './runs';
export { scanHandlers as scan } from './scan';
export { sequencesHandlers as sequences } from './sequences';
