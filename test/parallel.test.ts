import { describe, expect } from 'vitest';
import { maySkip } from './cli/checkout';
import { exampleWith, test, type Workplace } from './cluster/workplace';

const runRecipe = (place: Workplace) =>
  place.run('sh', ['-c', exampleWith('parallel --sshlogin')], { HOSTS: ':', HOME: place.folder });

describe.skipIf(maySkip('parallel'))('the GNU parallel recipe', () => {
  test('gives what one run over all the files does', async ({ place }) => {
    const odd = `purchases.z "it's" $(touch touched)`;
    place.write(odd, 'cost,country\n1.25,SE\n3,JP\n');
    const query = '--by country --sum cost --median cost'.split(' ');
    const local = await place.kvagg([...query, 'purchases.csv', 'purchases.jsonl', odd]);

    expect(local.stdout).toContain('SE,1.25,1.25');
    expect(await runRecipe(place)).toMatchObject({ status: 0, stdout: local.stdout });
    expect(place.list()).not.toContain('touched');
  });

  test('prints no result if one file fails', async ({ place }) => {
    place.write('purchases.z', 'country,cost\nSE,much\n');
    const { status, stdout, stderr } = await runRecipe(place);

    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).toContain('purchases.z, line 2');
  });
});
