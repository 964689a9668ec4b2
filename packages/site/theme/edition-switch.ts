import { useData, useRouter, withBase } from "vitepress";
import { type ComputedRef, computed, defineComponent } from "vue";
import type { Edition } from "../src/manifest.js";
import { select } from "./controls.js";

export function useEdition(editions: readonly Edition[]): ComputedRef<Edition> {
  const { localeIndex } = useData();
  return computed(() => (editions.find(({ id }) => id === localeIndex.value) ?? editions[0]) as Edition);
}

/** Goes to the same page of another edition, or to its index if it has no such page. */
export const EditionSwitch = defineComponent(
  ({ editions }: { editions: readonly Edition[] }) => {
    const current = useEdition(editions);
    const { page } = useData();
    const router = useRouter();
    const choices = editions.map(({ id, label, group }) => ({ value: id, label, group }));
    const go = (id: string): void => {
      const { base, pages } = editions.find((edition) => edition.id === id) ?? current.value;
      const name = /([^/]+)\.md$/.exec(page.value.relativePath)?.[1] ?? "index";
      void router.go(withBase(name !== "index" && pages.includes(name) ? `${base}${name}.html` : base));
    };
    return () => select("Release", choices, current.value.id, go);
  },
  { props: ["editions"] },
);
