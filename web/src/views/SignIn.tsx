import { keyRefused, setKey } from '../api/client';
import { words } from '../text/words';
import { Brand, LanguageChoice } from './Header';
import { focus, onSubmit } from './parts';

/** What a header can carry. Anything else would fail in the browser, and look like a lost connection. */
const keyPattern = /^[!-~]+$/;

export function SignIn() {
  const say = words().signIn;
  const signIn = (key: string) => (keyPattern.test(key) ? setKey(key) : setKey(null, true));
  return (
    <main class="sign-in">
      <form onSubmit={onSubmit((field) => signIn(field('key')))}>
        <h1><Brand /></h1>
        <p class="quiet">{say.lead}</p>
        <label class="field">
          {say.key}
          <input name="key" type="password" autocomplete="current-password" required ref={focus} />
        </label>
        {keyRefused.value && <p class="problem" role="alert">{say.refused}</p>}
        <button class="primary">{say.submit}</button>
        <p class="quiet small">{say.hint} <code>hydrant-dispatch keys create NAME</code></p>
      </form>
      <LanguageChoice />
    </main>
  );
}
