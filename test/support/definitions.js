import * as optlayer from 'optlayer';
import { appFrom, typeFrom } from './app-from-data.js';

export const toType = (type) => typeFrom(optlayer, type);

/** Turns a definition kept as data into an app. */
export const toApp = (definition) => appFrom(optlayer, definition);
