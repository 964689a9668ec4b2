import { PRIVATE_KEY_MEMBERS } from "@ucp/protocol/profiles/private-keys";
import { isSecretPath, looksSecret } from "@ucp/standalone/validators/secrets";
import { maskCredentials, stars } from "../diagnostics/mask-text.js";

/** A string with the colon that makes it a name, a number, a bracket, or a Markdown fence. */
const TOKEN = /("[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*")(\s*:)?|-?\d[\d.eE+-]*|[[\]{}]|```|~~~/g;
const MENTIONS_KEY = /\b(kty|(signing_)?keys|jwk)\b/;
const CREDENTIAL_IN_TEXT = /:\/\/|^"bearer /i;

interface Container {
  readonly isSecret: boolean;
  /** The member being read. */
  name?: string;
  /** Set by `"name": "Authorization"`, as HAR files and collections of requests write a header. */
  namesSecret?: boolean;
}

/** For text whose structure is unknown. */
export function mentionsSecret(text: string): boolean {
  return MENTIONS_KEY.test(text) || /\bbearer /i.test(text) || isSecretPath(text.split(/[^\w-]+/));
}

/** Stars out the secret values of JSON, or of the JSON in a page. Every offset stays as it is. */
export function maskJson(text: string): string {
  const hasKeys = MENTIONS_KEY.test(text);
  const outermost: Container = { isSecret: false };
  const open: Container[] = [];
  const isSecretIn = ({ isSecret, name, namesSecret }: Container): boolean =>
    isSecret ||
    (name !== undefined &&
      (isSecretPath([name]) ||
        (hasKeys && PRIVATE_KEY_MEMBERS.includes(name)) ||
        (name === "value" && namesSecret === true)));
  return text.replace(TOKEN, (token, quoted: string | undefined, colon: string | undefined) => {
    const parent = open.at(-1) ?? outermost;
    if (quoted && colon) {
      parent.name = nameOf(quoted);
      return token;
    }
    const isSecret = isSecretIn(parent);
    if (quoted && (parent.name === "name" || parent.name === "key"))
      parent.namesSecret = isSecretPath([nameOf(quoted)]);
    parent.name = undefined;
    if (token === "{" || token === "[") open.push({ isSecret });
    else if (token === "}" || token === "]") open.pop();
    else if (token === "```" || token === "~~~") open.length = 0;
    else if (!quoted) return isSecret || looksSecret(token) ? stars(token) : token;
    else return maskString(quoted, isSecret);
    return token;
  });
}

/** A URL keeps what is no credential, so that the reader can still tell which it is. */
function maskString(quoted: string, isSecret: boolean): string {
  const rest = CREDENTIAL_IN_TEXT.test(quoted) ? maskCredentials(quoted) : quoted;
  const isClean = !looksSecret(rest.slice(1).replace(/[\w-]{0,64}=\*+|\*+@|^bearer \*+/gi, ""));
  return !isSecret && isClean && !embedsSecret(quoted) ? rest : `"${stars(quoted.slice(2))}"`;
}

function nameOf(quoted: string): string {
  return quoted
    .slice(1, -1)
    .replace(/\\u([\da-f]{4})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** An MCP result or a recorded body holds JSON inside a string. */
function embedsSecret(quoted: string): boolean {
  const names = Array.from(quoted.matchAll(/\\"([\w.-]{1,64})\\+"\s*:/g), ([, name = ""]) => name);
  return isSecretPath(names) || names.includes("kty");
}
