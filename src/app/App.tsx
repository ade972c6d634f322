import { Component, lazy, Suspense, useEffect, type ReactNode } from "react";
import { DataIntake } from "./data/DataIntake.tsx";
import { Button } from "./kit/Button.tsx";
import { Message, messageOf } from "./kit/Message.tsx";
import { Progress } from "./kit/Progress.tsx";
import { useStore } from "./store.ts";
import { TABS } from "./tabs.ts";
import { toggleTheme } from "./theme.ts";

const NAME = "OENSC Explorer";
const ConnectDialog = lazy(() => import("./live/ConnectDialog.tsx"));
const NeedsTable = lazy(() => import("./live/NeedsTable.tsx"));

export function App() {
  const tab = useStore((state) => state.tab);
  const setTab = useStore((state) => state.setTab);
  const current = TABS.find(({ id }) => id === tab) ?? TABS[0];
  const connecting = useStore((state) => state.connecting);
  const live = useStore((state) => state.source.kind === "live");
  useEffect(() => {
    document.title = current === TABS[0] ? NAME : `${current.label} · ${NAME}`;
    scrollTo(0, 0);
  }, [current]);
  return (
    <>
      <header className="masthead">
        <h1>
          <img src="./icon.svg" alt="" width={22} height={22} />
          {NAME}
        </h1>
        <nav aria-label="Tabs">
          {TABS.map(({ id, label }) => (
            <button
              key={id}
              type="button"
              aria-current={id === current.id && "page"}
              onClick={() => setTab(id)}
            >
              {label}
            </button>
          ))}
        </nav>
        <p className="tagline">Cluster a stream by its subspaces. Your data never leaves this browser.</p>
        <Button variant="quiet" icon="theme" label="Switch between light and dark" onClick={toggleTheme} />
        {current.id !== "method" && (
          <Button
            className="skip"
            onClick={() => document.querySelector<HTMLElement>(".stage :enabled")?.focus()}
          >
            Skip the settings
          </Button>
        )}
      </header>
      <main>
        <TabBoundary key={current.id}>
          <Suspense
            fallback={
              <div className="tab-status">
                <Progress label={`Loading ${current.label}`} />
              </div>
            }
          >
            {live && (tab === "compare" || tab === "studies") ? <NeedsTable /> : <current.Page />}
          </Suspense>
        </TabBoundary>
      </main>
      <DataIntake />
      <Suspense>{connecting && <ConnectDialog key={connecting.linked} {...connecting} />}</Suspense>
      <Notices />
    </>
  );
}

function Notices() {
  const notices = useStore((state) => state.notices);
  const dismiss = useStore((state) => state.dismiss);
  return (
    <div className="notices">
      {notices.map(({ tone, text }) => (
        <Message key={text} tone={tone} onDismiss={() => dismiss(text)}>
          {text}
        </Message>
      ))}
    </div>
  );
}

/** Keeps the other tabs usable when one fails to load or to draw. */
class TabBoundary extends Component<{ children: ReactNode }, { problem?: string }> {
  override state: { problem?: string } = {};

  static getDerivedStateFromError(problem: unknown) {
    return { problem: messageOf(problem) };
  }

  override render() {
    if (this.state.problem === undefined) return this.props.children;
    return (
      <div className="tab-status">
        <Message tone="error" action={<Button onClick={() => location.reload()}>Reload</Button>}>
          This tab could not be shown: {this.state.problem}
        </Message>
      </div>
    );
  }
}
