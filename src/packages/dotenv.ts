'use late';

/*! Holds dotenv; see THIRD-PARTY-LICENSES.md in the optlayer package. */
export { parse } from 'dotenv';
