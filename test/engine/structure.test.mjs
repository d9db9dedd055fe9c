import { afterAll } from 'vitest';
import { properties } from '../support/harness.mjs';
import { removeScratch, STRUCTURE_PROPERTIES } from '../support/properties/structure.mjs';

properties(STRUCTURE_PROPERTIES, 60);
afterAll(removeScratch);
