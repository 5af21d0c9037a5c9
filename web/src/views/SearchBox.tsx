import { useEffect, useRef, useState } from 'preact/hooks';
import { go } from '../state/route';
import { searchWords } from '../text/search';
import { errorText } from '../text/sentences';
import { Icon } from './Icon';
import { suggest, type Suggestion, type Suggestions } from './suggestions';

/** So that a word typed at speed costs one request. */
const pauseMs = 150;

const optionId = (index: number) => `search-option-${index}`;

/** A combobox, as the ARIA Authoring Practices have it: the focus stays in the field while the arrows choose. */
export function SearchBox() {
  const say = searchWords();
  const field = useRef<HTMLInputElement>(null);
  const typing = useRef(new AbortController());
  const [text, setText] = useState('');
  const [found, setFound] = useState<Suggestions>();
  const [problem, setProblem] = useState('');
  const [active, setActive] = useState<number>();
  const [isOpen, setOpen] = useState(false);
  const options = isOpen && found ? found.options : [];
  const typed = () => field.current?.value.trim() ?? '';

  /** Undefined where it failed, or the field has changed meanwhile. */
  async function look(wanted: string): Promise<Suggestions | undefined> {
    const { signal } = typing.current;
    try {
      const answer = await suggest(wanted, signal);
      signal.throwIfAborted();
      setFound(answer);
      setProblem(answer.options.length === 0 ? say.none(wanted) : '');
      return answer;
    } catch (error) {
      if (signal.aborted) return undefined;
      setFound(undefined);
      setProblem(errorText(error));
      return undefined;
    }
  }

  useEffect(() => {
    if (!isOpen || text.trim() === '') return undefined;
    const timer = setTimeout(() => void look(text.trim()), pauseMs);
    return () => clearTimeout(timer);
  }, [text, isOpen]);

  useEffect(() => {
    if (active !== undefined) document.getElementById(optionId(active))?.scrollIntoView({ block: 'nearest' });
  }, [active]);

  function enter(value: string) {
    // This also stops the server's search for what was there before.
    typing.current.abort();
    typing.current = new AbortController();
    setText(value);
    setOpen(value.trim() !== '');
    setActive(undefined);
    setProblem('');
    if (value.trim() === '') setFound(undefined);
  }

  function open({ link }: Suggestion) {
    enter('');
    go(link);

    // This puts a phone's keyboard away, and lets the view's heading take the focus.
    field.current?.blur();
  }

  /** With nothing chosen, Enter opens only a match that leaves no doubt. */
  async function submit(event: Event) {
    event.preventDefault();
    const chosen = active === undefined ? undefined : options[active];
    if (chosen) {
      open(chosen);
      return;
    }

    if (typed() === '') return;
    setOpen(true);
    const answer = await look(typed());
    if (answer?.certain) open(answer.certain);
    else if (answer?.options.length) setActive(0);
  }

  function press(event: KeyboardEvent) {
    // While Japanese is being composed, the arrows and Escape are the input method's.
    if (event.isComposing) return;
    if (event.key === 'Escape' && isOpen) close();
    else if (event.key === 'ArrowDown') move(active ?? -1, 1);
    else if (event.key === 'ArrowUp') move(active ?? 0, -1);
    else return;
    event.preventDefault();
  }

  function move(from: number, step: number) {
    setOpen(typed() !== '');
    if (options.length > 0) setActive((from + step + options.length) % options.length);
  }

  function close() {
    setOpen(false);
    setActive(undefined);
  }

  return (
    <form class="search" role="search" onSubmit={(event) => void submit(event)}>
      <Icon name="search" />
      <input
        ref={field}
        type="search"
        role="combobox"
        list={undefined}
        value={text}
        maxLength={200}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        placeholder={say.label}
        aria-label={say.label}
        aria-autocomplete="list"
        aria-controls="search-options"
        aria-expanded={options.length > 0}
        aria-activedescendant={active !== undefined && active < options.length ? optionId(active) : undefined}
        onInput={(event) => enter(event.currentTarget.value)}
        onKeyDown={press}
        onFocus={() => setOpen(typed() !== '')}
        onBlur={close}
      />

      {/* A press on the list must not take the focus, or the list would close before the click. */}
      <div class="suggestions" hidden={options.length === 0} onMouseDown={(event) => event.preventDefault()}>
        <ul id="search-options" role="listbox" aria-label={say.matches}>
          {options.map((option, index) => (
            <Option key={option.link} option={option} index={index} isActive={index === active} open={open} />
          ))}
        </ul>
        {found?.truncated && <p class="quiet small">{say.more}</p>}
      </div>
      <span class="unseen" aria-live="polite">{options.length > 0 && say.found(options.length)}</span>
      {isOpen && problem && <p class="problem" role="alert">{problem}</p>}
    </form>
  );
}

interface OptionProps {
  option: Suggestion;
  index: number;
  isActive: boolean;
  open: (option: Suggestion) => void;
}

function Option({ option, index, isActive, open }: OptionProps) {
  return (
    <li id={optionId(index)} role="option" aria-selected={isActive} onClick={() => open(option)}>
      <p class="spread">
        <b class="id">{option.name}</b>
        <span class={option.isUrgent ? 'lacking small' : 'quiet small'}>{option.kind}</span>
      </p>
      {option.detail && <p class="quiet small id">{option.detail}</p>}
    </li>
  );
}
