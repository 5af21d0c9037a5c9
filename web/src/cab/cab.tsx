// The page for one truck. It shares no state with the console, and loads no map library.
import { render } from 'preact';
import { Cab } from './views/Cab';

render(<Cab />, document.body);

// Browsers offer this only over HTTPS. Without it the page still works, but cannot be opened with no signal.
if ('serviceWorker' in navigator) {
  navigator.serviceWorker.register('cab-offline.js', { scope: 'cab' }).catch(() => undefined);
}
