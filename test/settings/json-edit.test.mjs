import { properties } from '../support/harness.mjs';
import { JSON_EDIT_PROPERTIES } from '../support/properties/json-edit.mjs';

properties(JSON_EDIT_PROPERTIES);
