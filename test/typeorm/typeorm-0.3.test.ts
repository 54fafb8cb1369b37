import { compareWithTypeOrm } from './comparison';

compareWithTypeOrm('typeorm-0.3');
