import { ARRAY_KINDS, type ArrayKind, type Layout } from "../../data/layout.ts";
import type { Preview } from "../../data/preview.ts";
import { OptionControl } from "../kit/OptionControl.tsx";
import { Select } from "../kit/Select.tsx";

interface Props {
  preview: Preview;
  layout: Layout;
  onChange(changes: Layout): void;
}

const WAYS = ["rows", "columns"] as const;
const KINDS: Record<ArrayKind, string> = {
  tracks: "point tracks",
  scene: "a scene of pixels",
  stack: "a stack of samples",
  classes: "features × samples × classes",
};
const IMAGE = {
  kind: "size",
  label: "Image size",
  default: "none",
  group: "Data",
  help: "Height x width, or none.",
} as const;
/** Choices that name columns mean nothing once the columns are other ones. */
const CLEARED: Layout = { label: undefined, ignore: undefined, image: undefined, pixelOrder: undefined };

export function LayoutControls({ preview, layout, onChange }: Props) {
  const { chosen, variables, labelArrays, columns } = preview;
  // A track or a pixel is a sample in only one way.
  const settled = chosen.kind === "tracks" || chosen.kind === "scene";
  const labels = [
    ...(layout.label ? [{ value: "", label: "best guess" }] : []),
    { value: "none", label: "none" },
    ...labelArrays.map((title) => ({ value: title, label: title })),
    ...(settled ? [] : columns).map(({ number, name }) => ({
      value: String(number),
      label: name ?? `column ${number}`,
    })),
  ];
  return (
    <>
      {variables.length > 1 && (
        <Select
          label="Variable"
          value={layout.variable ?? chosen.variable ?? ""}
          choices={[
            ...(chosen.variable && !layout.variable
              ? []
              : [{ value: "", label: chosen.variable ? "best guess" : "all parts, joined" }]),
            ...variables.map(({ title, shape }) => ({
              value: title,
              label: `${title} (${shape.join(" × ")})`,
            })),
          ]}
          onChange={(variable) =>
            onChange({ ...CLEARED, orientation: undefined, kind: undefined, variable: variable || undefined })
          }
        />
      )}
      {chosen.kind && (
        <Select
          label="The array is"
          value={layout.kind ?? chosen.kind}
          choices={ARRAY_KINDS.map((value) => ({ value, label: KINDS[value] }))}
          onChange={(kind) => onChange({ ...CLEARED, orientation: undefined, kind })}
        />
      )}
      {chosen.kind === "scene" && preview.classes !== undefined && (
        <Select
          label="Pixels"
          value={layout.pixels ?? "labelled"}
          choices={["labelled", "all"]}
          onChange={(pixels) => onChange({ pixels })}
        />
      )}
      {(chosen.kind ?? "stack") === "stack" && (
        <Select
          label="Samples are"
          value={layout.orientation ?? chosen.orientation ?? "rows"}
          choices={WAYS}
          onChange={(orientation) => onChange({ ...CLEARED, orientation })}
        />
      )}
      <Select
        label="Labels"
        value={layout.label ?? chosen.label ?? "none"}
        choices={labels}
        onChange={(label) => onChange({ label: label || undefined })}
      />
      {chosen.header !== undefined && (
        <Select
          label="First row"
          value={(layout.header ?? chosen.header) ? "names" : "data"}
          choices={["names", "data"]}
          onChange={(first) => onChange({ header: first === "names" })}
        />
      )}
      {chosen.decimal && (
        <Select
          label="Decimal mark"
          value={layout.decimal ?? chosen.decimal}
          choices={["point", "comma"]}
          onChange={(decimal) => onChange({ decimal })}
        />
      )}
      {!settled && (
        <OptionControl
          declaration={IMAGE}
          value={layout.image ?? chosen.image ?? "none"}
          onChange={(image) => onChange({ image: String(image), pixelOrder: undefined })}
        />
      )}
      {chosen.pixelOrder && (
        <Select
          label="Pixels run by"
          value={layout.pixelOrder ?? chosen.pixelOrder}
          choices={WAYS}
          onChange={(pixelOrder) => onChange({ pixelOrder })}
        />
      )}
    </>
  );
}
