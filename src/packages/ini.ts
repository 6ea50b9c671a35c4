/*! Holds ini; see THIRD-PARTY-LICENSES.md in the optlayer package. */
export { parse, safe, unsafe } from 'ini';
