/** One reference on the site: a release, a proposal on its release, or a user's own schemas. */
export interface Edition {
  readonly id: string;
  readonly label: string;
  readonly group: string;
  /** Where its pages are, with a slash at each end. */
  readonly base: string;
  /** Its pages, without `.md`. */
  readonly pages: readonly string[];
  readonly operations: readonly Operation[];
  readonly extensions: readonly Extension[];
  /** The UCP release that it holds, if it holds a shipped one. */
  readonly release: string | undefined;
}

export interface Extension {
  readonly name: string;
  readonly exportName: string;
  readonly extends: readonly string[];
  /** The site's author wrote it, so the playground starts with it. */
  readonly isOwn: boolean;
}

export interface Operation {
  /** The name of its type, which an extension lists under `extends`. */
  readonly type: string;
  readonly exportName: string;
  readonly capability: string;
  readonly isResponse: boolean;
  /** A valid payload to start from. */
  readonly sample: string;
}

export interface Section {
  text: string;
  collapsed: boolean;
  items: { text: string; link: string }[];
}
