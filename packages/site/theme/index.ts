import type { Theme } from "vitepress";
import DefaultTheme from "vitepress/theme-without-fonts";
import { h } from "vue";
import type { Edition } from "../src/manifest.js";
import { EditionSwitch } from "./edition-switch.js";
import { type Loaders, Playground } from "./playground.js";
import "./style.css";

export function themeFor(editions: readonly Edition[], loaders: Loaders): Theme {
  return {
    extends: DefaultTheme,
    Layout: () =>
      h(DefaultTheme.Layout, null, { "nav-bar-content-before": () => h(EditionSwitch, { editions }) }),
    enhanceApp({ app }) {
      app.component("Playground", () => h(Playground, { editions, loaders }));
    },
  };
}
