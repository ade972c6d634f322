/** Lets loops sleep until something happens. */
export class Notifier {
  private readonly sleepers = new Set<() => void>();

  wait(milliseconds = Infinity): Promise<void> {
    return new Promise((resolve) => {
      const wake = () => {
        clearTimeout(timer);
        this.sleepers.delete(wake);
        resolve();
      };
      const timer = milliseconds < Infinity ? setTimeout(wake, milliseconds) : undefined;
      this.sleepers.add(wake);
    });
  }

  notify(): void {
    for (const wake of this.sleepers) wake();
  }
}
