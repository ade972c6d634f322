import { checkLimit } from "../limits.ts";

export interface ServerEvent {
  name: string;
  data: string;
  id?: string;
}

/** Cuts text into Server-Sent Events. One that the connection's end leaves unfinished never comes out. */
export class EventSplitter {
  private unfinished = "";
  private afterReturn = false;
  private name = "";
  private data: string[] = [];
  private id?: string;
  private characters = 0;

  push(given: string): ServerEvent[] {
    if (given === "") return [];
    const piece = this.afterReturn && given.startsWith("\n") ? given.slice(1) : given;
    this.afterReturn = piece.endsWith("\r");
    const lines = piece.split(/\r\n?|\n/);
    lines[0] = this.unfinished + lines[0];
    this.unfinished = lines.pop()!;
    const events = lines.flatMap((line) => (line === "" ? this.finish() : this.take(line)));
    checkLimit("lineCharacters", this.characters + this.unfinished.length, "an event");
    return events;
  }

  private take(line: string): [] {
    const colon = line.includes(":") ? line.indexOf(":") : line.length;
    const field = line.slice(0, colon);
    const value = line.slice(colon + (line[colon + 1] === " " ? 2 : 1));
    if (field === "event") this.name = value;
    if (field === "id") this.id = value;
    if (field === "data") {
      this.data.push(value);
      this.characters += value.length + 1;
    }
    return [];
  }

  private finish(): ServerEvent {
    const event = { name: this.name, data: this.data.join("\n"), id: this.id };
    [this.name, this.data, this.id, this.characters] = ["", [], undefined, 0];
    return event;
  }
}
