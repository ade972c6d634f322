import { count, grouped, list } from "../../data/wording.ts";
import { METHODS } from "../../run/methods.ts";
import { DEFAULT_SETTINGS, SETTINGS, type Settings } from "../../run/settings.ts";
import type { ClusterSummary, Members } from "../../session/clusters/describe.ts";
import type { Findings } from "../../session/clusters/findings.ts";
import { NO_NAMING } from "../../session/clusters/naming.ts";
import { percent, traitValues, type Trait } from "../../session/clusters/traits.ts";
import { overviewFigures } from "../clusters/overview.ts";
import { FONT, type Figure } from "../figure.ts";
import { mosaic } from "../parts/pictures.ts";
import { heightOf } from "../print/page.ts";
import { figureToSvg, pageToSvg } from "../render/svg.ts";
import { clusterColor } from "../theme.ts";
import { html, Markup, type Content } from "./html.ts";
import { REPORT_STYLE } from "./report-style.ts";

const FIGURE_WIDTH = 760;
const MOST_TRAITS = 6;
/** With many clusters, pictures on every card would make the file huge. */
const MOST_PICTURED = 60;
const ALWAYS_LISTED: readonly (keyof Settings)[] = ["method", "recipe", "clusters", "seed"];

/** One page that needs no other file and runs no script: the clusters, their figures, and how they were found. */
export function reportHtml(findings: Findings, naming = NO_NAMING): string {
  const { data, description, notes } = findings;
  const { samples, drawn, clusters } = description;
  const title = `Clusters of ${data.name}`;
  const warnings = data.notes.filter((note) => note.startsWith("Warning"));
  // prettier-ignore
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(REPORT_STYLE)}</style>
</head>
<body><main>
<h1>${title}</h1>
<p>${count(samples, "sample")} in ${count(clusters.length, "cluster")}. ${scoresText(findings, Object.keys(naming.merges).length > 0)}</p>
${bullets([...warnings, ...notes])}
<h2>The clusters</h2>
<div class="cards">${clusters.map((summary, i) => card(summary, i < MOST_PICTURED))}</div>
<p class="quiet">Values are means in the file's units${drawn < samples && `, from a draw of ${grouped(drawn)} samples`}. Confidence is 0 midway between two clusters and 1 with no rival in sight.</p>
${overviewFigures(findings, naming).map(figureSection)}
<h2>How the data was read</h2>
<p>${data.summary}.</p>
${bullets(data.notes)}
<h2>The settings, and why</h2>
${settingsTable(findings)}
<p class="quiet">Made with OENSC Explorer.</p>
</main></body>
</html>
`.text;
}

function scoresText({ scores }: Findings, merged: boolean): string | undefined {
  if (!scores) return undefined;
  const [acc, nmi, ari] = [scores.acc, scores.nmi, scores.ari].map((value) => (100 * value).toFixed(1));
  return `Against the true labels${merged ? ", before the merges" : ""}: ACC ${acc} %, NMI ${nmi} %, ARI ${ari} %.`;
}

function bullets(items: readonly Content[]): Content {
  return (
    items.length > 0 &&
    html`<ul>
      ${items.map((item) => html`<li>${item}</li>`)}
    </ul>`
  );
}

function card(summary: ClusterSummary, pictured: boolean): Markup {
  const { cluster, name, parts, size, share, confidence, traits, mostly, typical, doubtful } = summary;
  const facts = [
    `${count(size, "sample")} (${percent(share)})`,
    confidence !== undefined && `confidence ${confidence.toFixed(2)}`,
    mostly && `${percent(mostly.share)} class ${mostly.name}`,
    parts.length > 1 && `merged from clusters ${list(parts.map(String))}`,
  ];
  // prettier-ignore
  return html`<section class="card" style="border-top-color: ${clusterColor(cluster)}">
<h3>${name}</h3>
<p class="quiet">${facts.flatMap((fact) => (fact ? fact.replace(/ (?=%)|(?<=[<>]) /g, "\u00a0") : [])).join(" · ")}</p>
${bullets(traits.slice(0, MOST_TRAITS).map(traitLine))}
${members("Typical", typical, pictured)}${typical.pictures && members("Doubtful", doubtful, pictured)}
</section>
`;
}

function traitLine(trait: Trait): Markup {
  const [own, all] = traitValues(trait);
  return html`${trait.name} <b>${trait.level === undefined ? own : `${own} ${trait.level}`}</b> against ${all}
    overall`;
}

function members(label: string, { rows, ids, pictures }: Members, pictured: boolean): Content {
  if (!pictures || !pictured)
    return ids && ids.length > 0 && html`<p class="quiet">${label}: ${ids.slice(0, 4).join(", ")}</p>`;
  const [width, height] = [34 * rows.length, (34 * (pictures.height + 1)) / (pictures.width + 1)];
  const marks = [mosaic(pictures, [...rows.keys()], rows.length, 1, { x: 0, y: 0, width, height })];
  const svg = pageToSvg({
    title: `${label} members`,
    description: "",
    width,
    height,
    font: FONT,
    background: "#ffffff",
    marks,
  });
  return html`<p class="quiet">${label}</p>
    ${new Markup(svg)}`;
}

function figureSection({ name, figure }: { name: string; figure: Figure }): Markup {
  const svg = figureToSvg(figure, {
    width: FIGURE_WIDTH,
    height: 1.1 * heightOf(figure, FIGURE_WIDTH),
    id: name,
  });
  // prettier-ignore
  return html`<h2>${figure.title}</h2>
<figure>${new Markup(svg)}<figcaption>${figure.description}</figcaption></figure>
`;
}

function settingsTable({ settings, choices, tunedWithLabels }: Findings): Markup {
  const reasons = new Map<keyof Settings, string>(choices.map(({ option, reason }) => [option, reason]));
  reasons.set("method", METHODS[settings.method].summary);
  reasons.set(
    "recipe",
    settings.recipe === "auto"
      ? "What you did not set was chosen from the data, without labels."
      : tunedWithLabels
        ? "This preset was tuned on this data set with its true labels."
        : "The paper's rule of thumb, with no tuning.",
  );
  const listed = (Object.keys(SETTINGS) as (keyof Settings)[]).filter(
    (name) => ALWAYS_LISTED.includes(name) || reasons.has(name) || settings[name] !== DEFAULT_SETTINGS[name],
  );
  const valueOf = (value: Settings[keyof Settings]) =>
    typeof value === "boolean" ? (value ? "on" : "off") : value;
  // prettier-ignore
  const rows = listed.map((name) => html`<tr><th scope="row">${SETTINGS[name].label}</th><td class="value">${valueOf(settings[name])}</td><td>${reasons.get(name) ?? html`<span class="quiet">${SETTINGS[name].help}</span>`}</td></tr>
`);
  // prettier-ignore
  return html`<table><tr><th>Setting</th><th>Value</th><th>Why, or what it does</th></tr>
${rows}</table>`;
}
