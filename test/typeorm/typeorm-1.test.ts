import { compareWithTypeOrm } from './comparison';

compareWithTypeOrm('typeorm');
