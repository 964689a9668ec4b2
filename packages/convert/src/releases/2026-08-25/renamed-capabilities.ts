import { replaced } from "../members.js";
import { type Change, type Note, onObject, type Step } from "../release-step.js";

export const OLDER_AP2 = "dev.ucp.shopping.ap2_mandate";
const NEWER_AP2 = "dev.ucp.common.payment.ap2_mandate";

function renameEntry(from: string, to: string): Change {
  return onObject((capabilities, place) => {
    const entries = capabilities[from];
    if (capabilities[to] !== undefined) return place.refuse(`${place.context.from} calls this ${from}.`, to);
    return entries === undefined ? undefined : replaced(capabilities, from, { [to]: entries });
  });
}

function renameParent(from: string, to: string): Change {
  return (parent, place) => {
    if (parent === to) return place.refuse(`${place.context.from} calls this ${from}.`);
    return parent === from ? to : undefined;
  };
}

export const step: Step = {
  name: "renamed-capabilities",
  edits: [
    {
      at: "/ucp/capabilities",
      forward: renameEntry(OLDER_AP2, NEWER_AP2),
      backward: renameEntry(NEWER_AP2, OLDER_AP2),
    },
    {
      at: ["/ucp/capabilities/*/*/extends", "/ucp/capabilities/*/*/extends/*"],
      forward: renameParent(OLDER_AP2, NEWER_AP2),
      backward: renameParent(NEWER_AP2, OLDER_AP2),
    },
  ],
};

export const note: Note = {
  title: "Renamed capabilities",
  change: "The AP2 mandate extension moved to the `dev.ucp.common.payment` namespace.",
  limits: "A payload that already uses the other release's name is refused.",
  claims: [{ codes: ["capability-removed"], at: /ap2_mandate\.json$/ }],
  example: {
    operation: "profile",
    direction: "response",
    older: { ucp: { capabilities: { "dev.ucp.shopping.ap2_mandate": [{}] } } },
  },
};
