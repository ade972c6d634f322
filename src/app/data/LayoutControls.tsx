import type { Layout } from "../../data/layout.ts";
import type { Preview } from "../../data/preview.ts";
import { OptionControl } from "../kit/OptionControl.tsx";
import { Select } from "../kit/Select.tsx";

interface Props {
  preview: Preview;
  layout: Layout;
  onChange(changes: Layout): void;
}

const WAYS = ["rows", "columns"] as const;
const IMAGE = {
  kind: "size",
  label: "Image size",
  default: "none",
  group: "Data",
  help: "Height x width, or none.",
} as const;
/** Choices that name columns mean nothing once the columns are other ones. */
const AFRESH: Layout = { label: undefined, ignore: undefined, image: undefined, pixelOrder: undefined };

export function LayoutControls({ preview, layout, onChange }: Props) {
  const { chosen, variables, labelArrays, columns } = preview;
  const labels = [
    ...(layout.label ? [{ value: "", label: "best guess" }] : []),
    { value: "none", label: "none" },
    ...labelArrays.map((title) => ({ value: title, label: title })),
    ...columns.map(({ number, name }) => ({ value: String(number), label: name ?? `column ${number}` })),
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
            onChange({ ...AFRESH, orientation: undefined, variable: variable || undefined })
          }
        />
      )}
      <Select
        label="Samples are"
        value={layout.orientation ?? chosen.orientation ?? "rows"}
        choices={WAYS}
        onChange={(orientation) => onChange({ ...AFRESH, orientation })}
      />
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
      <OptionControl
        declaration={IMAGE}
        value={layout.image ?? chosen.image ?? "none"}
        onChange={(image) => onChange({ image: String(image), pixelOrder: undefined })}
      />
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
