import type { Format } from '../base/format.js';
import { editYaml } from './edit/edit.js';
import { readYaml } from './read.js';
import { writeYaml } from './write.js';

/** YAML 1.2, with anchors and `<<`. It needs the `yaml` package. */
export function yaml(): Format {
  return { extensions: ['.yaml', '.yml'], read: readYaml, write: writeYaml, edit: editYaml };
}
