'use late';

export { parse } from 'dotenv';
