/** Whether `--map` names a module rather than defining a function. */
export const isModulePath = (map: string): boolean =>
  /\.[cm]?[jt]s$/.test(map) && !/=>|^\s*(?:function|class)\b[\s*({]/.test(map);
