import { manPage } from './man-page';
import { referencePage } from './reference';

/** The committed files that are made from the registries, by their paths. */
export const GENERATED: Record<string, string> = { 'docs/reference.md': referencePage(), 'man/kvagg.1': manPage() };
