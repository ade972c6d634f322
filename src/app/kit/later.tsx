import { useEffect, useState, type ComponentType } from "react";
import { useStore } from "../store.ts";

/**
 * A component whose code is fetched when it is first shown. Unlike `lazy`, it appears as soon as the code is there,
 * and code that does not come costs a message and not the whole tab.
 */
export function later<Props extends object>(load: () => Promise<ComponentType<Props>>): ComponentType<Props> {
  let loaded: { Component: ComponentType<Props> } | undefined;
  return function Later(props: Props) {
    const [found, setFound] = useState(loaded);
    useEffect(() => {
      if (found) return;
      load().then(
        (Component) => setFound((loaded = { Component })),
        () => useStore.getState().notify("error", "A part of the page could not be loaded. Reload the page."),
      );
    }, [found]);
    return found && <found.Component {...props} />;
  };
}
