import { ENGINE_OPTIONS } from "../engine/options.ts";
import { RECIPES, SETTINGS, type Recipe } from "../run/settings.ts";
import { Segments } from "./kit/Segments.tsx";
import { useStore } from "./store.ts";

const NAMES: Record<Recipe, string> = { auto: "Auto", paper: "Paper", best: "Best" };
const HELP: Record<Recipe, string> = {
  auto: "Chosen from the warm-up, without labels.",
  paper: "As in the paper.",
  best: "With our added steps.",
};
/** What a recipe decides, and so takes back from the user when it is chosen. */
const DECIDED = Object.keys(ENGINE_OPTIONS).filter((name) => name !== "clusters" && name !== "seed");

interface Props {
  /** Both are undefined until the data has been read. */
  recipe?: Recipe;
  offered?: readonly Recipe[];
  tunedWithLabels?: boolean;
}

export function RecipeControl({ recipe, offered, tunedWithLabels }: Props) {
  const setOverrides = useStore((state) => state.setOverrides);
  const { label } = SETTINGS.recipe;
  const choose = (chosen: Recipe) =>
    setOverrides({ ...Object.fromEntries(DECIDED.map((name) => [name, undefined])), recipe: chosen });
  return (
    <div className="field beside">
      <span aria-hidden="true">{label}</span>
      <Segments
        label={label}
        value={recipe}
        choices={RECIPES.map((value) => ({
          value,
          label: NAMES[value],
          disabled: offered && !offered.includes(value),
        }))}
        onChange={choose}
      />
      <p className="help">
        {recipe ? HELP[recipe] : "\u00a0"} {tunedWithLabels && "Tuned with true labels."}
      </p>
    </div>
  );
}
