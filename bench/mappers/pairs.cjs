module.exports = (line) => {
  const cells = line.split(',');
  return cells[0] === 'vendor' ? undefined : [cells[7], Number(cells[16])];
};
