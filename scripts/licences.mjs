import { readdirSync, readFileSync } from 'node:fs';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
/** The compiler links its standard library into the kernel. */
const IN_KERNEL = 'node_modules/assemblyscript';

/** The licence texts of the packages that these source files belong to. */
export function licencesOf(sources) {
  const folders = new Set([...sources.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []).sort(), IN_KERNEL]);
  const sections = [...folders].map((folder) => {
    const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file`);
    const texts = files.map((file) => readFileSync(`${folder}/${file}`, 'utf8').trim());
    return [`== ${name} ${version} ==`, ...texts].join('\n\n');
  });
  return `The scripts here and kernel.wasm hold code from these packages.\n\n${sections.join('\n\n')}\n`;
}
