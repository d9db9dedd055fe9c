import { properties } from '../support/harness.mjs';
import { PARSER_PROPERTIES } from '../support/properties/parsers.mjs';

properties(PARSER_PROPERTIES);
