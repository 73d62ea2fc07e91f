module.exports = function* (line) {
  for (const word of line.split(' ')) if (word) yield [word, 1];
};
