import { STEPS } from "../src/releases/index.js";

const modules = Object.entries(import.meta.glob("../src/releases/**/*.ts", { eager: true }));
const releases = Object.keys(STEPS);

/** Each pair of neighbouring releases, with its steps' modules in order and the changes that need no step. */
export const UPGRADES = releases.slice(1).map((to, index) => {
  const folder = modules.filter(([path]) => path.includes(`/${to}/`)).map(([, module]) => module);
  return {
    from: releases[index],
    to,
    steps: STEPS[to].map((step) => modules.find(([, module]) => module.step === step)[1]),
    written: folder.flatMap(({ step }) => step ?? []),
    exempt: folder.flatMap(({ NEEDS_NO_STEP = [] }) => NEEDS_NO_STEP),
  };
});
