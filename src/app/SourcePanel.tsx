export { DataPicker as SourcePanel } from "./data/DataPicker.tsx";
