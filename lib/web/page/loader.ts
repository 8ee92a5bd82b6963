// The only script that is not packed. It starts main.ts.
import { asset } from './assets';

const text = await asset('main').text();
document.body.append(Object.assign(document.createElement('script'), { type: 'module', text }));
