import { corpusPath } from "./corpus.js";

export default function requireCorpus(): void {
  corpusPath();
}
