const SOLID = {
  play: "M5 2.5v11l9-5.5z",
  pause: "M4 3h3v10H4zM9 3h3v10H9z",
  step: "M3.5 3v10l7-5zM11 3h2v10h-2z",
  skip: "M1.5 3.5v9l5.5-4.5zM7 3.5v9L12.5 8zM12.5 3.5h2v9h-2z",
};

const OUTLINED = {
  restart: "M3 8a5 5 0 1 0 1.6-3.7L3 6M3 2.5V6h3.5",
  enlarge: "M9.5 2.5h4v4M13.5 2.5L9.5 6.5M6.5 13.5h-4v-4M2.5 13.5l4-4",
  shrink: "M13.5 6.5h-4v-4M9.5 6.5l4-4M2.5 9.5h4v4M6.5 9.5l-4 4",
  plus: "M8 3.5v9M3.5 8h9",
  minus: "M3.5 8h9",
  close: "M4 4l8 8M12 4l-8 8",
  download: "M8 2.5v8M4.5 7.5L8 11l3.5-3.5M3 13.5h10",
  upload: "M8 11V3M4.5 6L8 2.5 11.5 6M3 13.5h10",
  link: "M6.5 9.5l3-3M7 4.5l1-1a3.2 3.2 0 0 1 4.5 4.5l-1 1M9 11.5l-1 1A3.2 3.2 0 0 1 3.5 8l1-1",
  theme: "M13.5 9.5a5.7 5.7 0 1 1-7-7 4.8 4.8 0 0 0 7 7z",
};

export type IconName = keyof typeof SOLID | keyof typeof OUTLINED;
const PATHS = { ...SOLID, ...OUTLINED };

export function Icon({ name }: { name: IconName }) {
  return (
    <svg className={`icon ${name in SOLID ? "solid" : "outlined"}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
