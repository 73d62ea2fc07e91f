module.exports = (line) => {
  const { type, payload } = JSON.parse(line);
  return { type, size: payload?.size };
};
