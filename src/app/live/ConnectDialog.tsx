import "./live.css";
import { useId, useState, type ComponentProps, type SyntheticEvent } from "react";
import { parseAddress } from "../../data/live/address.ts";
import { Button } from "../kit/Button.tsx";
import { Dialog } from "../kit/Dialog.tsx";
import { Message, messageOf } from "../kit/Message.tsx";
import { useStore } from "../store.ts";
import { connect } from "./actions.ts";

const close = () => useStore.setState({ connecting: undefined });

/** `linked` is the address that a link names, which is shown and never connected to unasked. */
export default function ConnectDialog({ linked }: { linked?: string }) {
  const form = useId();
  const open = useStore(({ source }) => (source.kind === "live" && !source.piped ? source : undefined));
  const [address, setAddress] = useState(linked ?? open?.address ?? "");
  const [label, setLabel] = useState(open?.layout?.label ?? "");
  const [ignore, setIgnore] = useState(open?.layout?.ignore?.join(", ") ?? "");
  const [problem, setProblem] = useState<string>();

  function submit(event: SyntheticEvent) {
    event.preventDefault();
    const ignored = ignore.split(",").flatMap((name) => name.trim() || []);
    const layout = { label: label.trim() || undefined, ignore: ignored.length ? ignored : undefined };
    try {
      connect({ kind: "live", address: parseAddress(address), layout });
    } catch (error) {
      setProblem(messageOf(error));
    }
  }

  const actions = (
    <>
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" type="submit" form={form}>
        Connect
      </Button>
    </>
  );
  return (
    <Dialog title="Connect to a live source" onClose={close} actions={actions}>
      {linked !== undefined && (
        <Message>
          This link names a live source. Nothing is connected until you say so. A link keeps nothing after a
          “?” in the address.
        </Message>
      )}
      <form id={form} className="connect" onSubmit={submit}>
        <TextField
          label="Address"
          help="A WebSocket (ws://, wss://) or Server-Sent Events (http://, https://) with rows of CSV or JSON. The page only listens."
          placeholder="ws://127.0.0.1:8765"
          inputMode="url"
          // React's autoFocus acts before the dialog is open.
          ref={(input) => input?.setAttribute("autofocus", "")}
          aria-invalid={problem !== undefined}
          value={address}
          onText={(text) => {
            setAddress(text);
            setProblem(undefined);
          }}
        />
        <TextField
          label="Label column"
          help="A name, a number or none."
          placeholder="guessed"
          value={label}
          onText={setLabel}
        />
        <TextField
          label="Columns to leave out"
          help="Separated by commas."
          placeholder="guessed"
          value={ignore}
          onText={setIgnore}
        />
      </form>
      {problem && <Message tone="error">{problem}</Message>}
      <p className="help">
        To watch a pipe, run <code>sensor | oensc open -</code> in a shell.
      </p>
    </Dialog>
  );
}

interface FieldProps extends ComponentProps<"input"> {
  label: string;
  help: string;
  onText(text: string): void;
}

function TextField({ label, help, onText, ...input }: FieldProps) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        type="text"
        autoCapitalize="off"
        autoComplete="off"
        spellCheck={false}
        aria-describedby={`${id}-help`}
        onChange={(event) => onText(event.target.value)}
        {...input}
      />
      <p id={`${id}-help`} className="help">
        {help}
      </p>
    </div>
  );
}
