import { built, OUTSIDE } from '../../vitest.config.mjs';

export default { ...built, test: { ...built.test, include: [OUTSIDE], exclude: [], hookTimeout: 600_000 } };
