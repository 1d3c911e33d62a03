import type { ComponentChildren, InputHTMLAttributes, VNode } from 'preact';
import { useId } from 'preact/hooks';
import { useAction } from '../lib/loading.js';
import { Failure } from './notices.js';

/** What was entered, by the name of its field. */
export interface Entered {
  readonly text: (name: string) => string;
  /** The values of the boxes that are ticked. */
  readonly all: (name: string) => string[];
  /** Empties the form. */
  readonly reset: () => void;
}

interface FormProps {
  /** The text of its button. */
  readonly action: string;
  readonly onSend: (entered: Entered) => unknown;
  readonly look?: 'stacked' | 'inline';
  readonly tone?: 'primary' | 'danger' | 'plain';
  readonly children?: ComponentChildren;
}

/** It keeps what was entered after a failure, and says why it failed. */
export function Form({ action, onSend, look = 'stacked', tone = 'primary', children }: FormProps): VNode {
  const { run, isBusy, error } = useAction();
  const send = async (form: HTMLFormElement): Promise<void> => {
    const data = new FormData(form);
    const all = (name: string): string[] => data.getAll(name) as string[];
    await onSend({ text: (name) => all(name)[0] ?? '', all, reset: () => form.reset() });
  };
  return (
    <form
      class={`form ${look}`}
      method="post"
      onSubmit={(event) => {
        event.preventDefault();
        run(() => send(event.currentTarget));
      }}
    >
      {children}
      <button class={`button ${tone}`} aria-busy={isBusy}>
        {action}
      </button>
      <Failure error={error} />
    </form>
  );
}

type FieldProps = Readonly<{ label: string; hint?: string }> & InputHTMLAttributes;

export function Field({ label, hint, ...input }: FieldProps): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input id={id} autocomplete="off" aria-describedby={hint && `${id}hint`} {...input} />
      {hint && <small id={`${id}hint`}>{hint}</small>}
    </div>
  );
}

interface ChoicesProps {
  readonly label: string;
  readonly name: string;
  /** Their labels, by value. */
  readonly options: Readonly<Record<string, string>>;
  /** What is chosen at first. With a list, several can be. */
  readonly first: string | readonly string[];
}

export function Choices({ label, name, options, first }: ChoicesProps): VNode {
  return (
    <fieldset class="field">
      <legend>{label}</legend>
      <div>
        {Object.entries(options).map(([value, text]) => (
          <label class="check" key={value}>
            <input
              type={typeof first === 'string' ? 'radio' : 'checkbox'}
              name={name}
              value={value}
              defaultChecked={[first].flat().includes(value)}
            />
            {text}
          </label>
        ))}
      </div>
    </fieldset>
  );
}

/** The property `selected` would undo the user's choice at each drawing. */
function selectAtFirst(option: HTMLOptionElement | null): void {
  if (option) option.defaultSelected = true;
}

export function Select({ label, name, options, first }: ChoicesProps): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} name={name}>
        {Object.entries(options).map(([value, text]) => (
          <option key={value} value={value} ref={value === first ? selectAtFirst : undefined}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

interface ActionProps {
  readonly children: string;
  /** What it acts on, for those who hear the button without its row. */
  readonly about?: string;
  /** Asked first, if it cannot be undone. */
  readonly question?: string;
  readonly onPress: () => Promise<unknown>;
}

export function Action({ children, about, question, onPress }: ActionProps): VNode {
  const { run, isBusy, error } = useAction();
  const press = async (): Promise<void> => {
    if (question && !confirm(question)) return;
    await onPress();
  };
  return (
    <>
      <button
        type="button"
        class="button"
        aria-label={about && `${children}: ${about}`}
        aria-busy={isBusy}
        onClick={() => run(press)}
      >
        {children}
      </button>
      <Failure error={error} />
    </>
  );
}
