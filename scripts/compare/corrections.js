/**
 * Wrong results of the released commit that have been put right. `applies` is given a difference
 * (see differences.js), and must be too narrow to pass a regression.
 */
export const CORRECTIONS = [];
