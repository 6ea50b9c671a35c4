export { parse, safe, unsafe } from 'ini';
