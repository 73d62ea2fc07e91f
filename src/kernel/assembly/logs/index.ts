export { logfmtFrom, logfmtTo, translateLogfmt } from './logfmt';
export { logLinesEnd, logWidth, scanLog } from './scan';
export { setSyslogContext } from './syslog';
