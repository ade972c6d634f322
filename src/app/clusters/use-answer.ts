import { useEffect, useRef, useState } from "react";

/**
 * The worker's answer to the latest question. One is in flight at a time, so fast scrolling builds no queue, and the
 * last answer stays on show until the next is there. `ask` must keep its identity while the question is the same.
 */
export function useAnswer<T>(ask: (() => Promise<T>) | undefined): T | undefined {
  const [answer, setAnswer] = useState<T>();
  const line = useRef<{ next?: () => Promise<T>; busy: boolean }>({ busy: false });
  useEffect(() => {
    const own = line.current;
    own.next = ask;
    if (own.busy) return;
    void (async () => {
      own.busy = true;
      for (let question = own.next; question; question = own.next) {
        own.next = undefined;
        // A question fails only with its run, which is reported by itself.
        await question().then(setAnswer, () => {});
      }
      own.busy = false;
    })();
  }, [ask]);
  return ask && answer;
}
