const VERBS =
  'ALTER ANALYZE BEGIN CALL CHECKPOINT CLOSE CLUSTER COMMENT COMMIT CREATE DEALLOCATE DECLARE DISCARD DO DROP GRANT ' +
  'LISTEN LOAD LOCK NOTIFY PREPARE REFRESH REINDEX RELEASE RESET REVOKE ROLLBACK SAVEPOINT SET START TRUNCATE VACUUM';
const FORMS = [
  `(?:${VERBS.replaceAll(' ', '|')})(?: [A-Z]+)*`,
  '(?:INSERT \\d+|UPDATE|DELETE|MERGE|SELECT|COPY|FETCH|MOVE) \\d+',
  '(?:Timing|Pager|Expanded|Null|Output|Border|Line|Unicode|Target|Default footer)[a-z ]* is [^|]*\\.',
  'You are now connected to database .*\\.',
  'Time: [\\d.,]+ ms\\b[^|]*',
];
const MESSAGE = new RegExp(`^(?:${FORMS.join('|')})\\s*$`);

/** Whether it is what psql prints round a table: a command's tag, such as `INSERT 0 2`, a changed setting or a timing. */
export const isPsqlMessage = (line: string): boolean => MESSAGE.test(line);
