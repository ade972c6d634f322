import { startTransition, useEffect, useRef, useState } from "react";
import { connect, type Connection } from "../connection.ts";
import type { Lessons } from "./lessons/lessons.ts";

type LessonWorker = Record<keyof Lessons, (input: unknown) => unknown>;

let connection: Connection<LessonWorker> | undefined;

/** One worker serves all lessons, from the first question on. One that fails is replaced at the next. */
function ask(name: keyof Lessons, input: unknown): Promise<unknown> {
  if (!connection?.alive)
    connection = connect(
      new Worker(new URL("../../../workers/method.ts", import.meta.url), { type: "module" }),
    );
  return connection.call((lessons) => lessons[name](input));
}

interface Lesson<Result> {
  /** The latest answer, which stays while a newer one is computed. */
  result?: Result;
  busy: boolean;
}

/**
 * A lesson's answer for an input, which is compared by identity. Only one question is out at a time, so a dragged
 * slider skips the values the worker had no time for.
 */
export function useLesson<Name extends keyof Lessons>(
  name: Name,
  input: Parameters<Lessons[Name]>[0],
): Lesson<ReturnType<Lessons[Name]>> {
  const [answer, setAnswer] = useState<{ input: unknown; result?: unknown; problem?: unknown }>();
  const asking = useRef(false);
  const busy = !answer || answer.input !== input;

  useEffect(() => {
    if (!busy || asking.current) return;
    asking.current = true;
    const settle = (outcome: object) => {
      asking.current = false;
      // The lessons' first answers come together; as transitions, React may pause between their figures.
      const show = () => setAnswer({ input, ...outcome });
      if (answer) show();
      else startTransition(show);
    };
    ask(name, input).then(
      (result) => settle({ result }),
      (problem: unknown) => settle({ problem }),
    );
  }, [name, input, busy, answer]);

  if (answer?.problem) throw answer.problem;
  return { result: answer?.result as ReturnType<Lessons[Name]> | undefined, busy };
}
