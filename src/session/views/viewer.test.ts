import { expect, test } from "vitest";
import { generateSubspaces } from "../../data/generated.ts";
import { complete } from "../../linalg/work.ts";
import { Run } from "../../run/run.ts";
import { DEFAULT_SETTINGS } from "../../run/settings.ts";
import { Viewer } from "./viewer.ts";

test("whenever in a refresh a slider is answered, the page ends on the scene that the viewer believes it has", () => {
  const pictures = {
    ...generateSubspaces({ ...DEFAULT_SETTINGS, ambient: 64, samples: 600 }, 0),
    image: { height: 8, width: 8 },
  };
  const run = complete(Run.start(pictures, { cells: 2 }));
  complete(run.advance(300));
  const { options, delta, codebook } = run.engine;
  const moment = {
    position: 300,
    model: run.engine.model(),
    dictionary: codebook.dictionary,
    options,
    delta,
    finished: false,
  };
  const sliders = { lambda1: options.lambda1 };

  let interrupted = 0;
  for (let pauses = 0, ended = false; !ended; pauses++) {
    const viewer = new Viewer(run, { projection: "pca", gallery: false });
    const page = complete(viewer.refresh(moment, () => sliders, true, true));
    // As after an update, the atoms' pictures are made again, which takes pauses.
    viewer["atomPictures"] = undefined;
    const refresh = viewer.refresh(moment, () => sliders, true, true);
    for (let i = 0; i < pauses && !ended; i++) ended = refresh.next().done;
    if (ended) break;
    Object.assign(page, viewer.recode({ lambda1: 0.03 }));
    expect(page.scene.lambda1).toBe(0.03);
    Object.assign(page, complete(refresh), viewer.recode(sliders));
    expect(page.scene.lambda1).toBe(options.lambda1);
    interrupted++;
  }
  expect(interrupted).toBeGreaterThan(1);
});
