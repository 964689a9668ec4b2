const SECRET_NAME =
  /credential|token|secret|passw|card(?!inal)|cryptogram|authorization|mandate|signature|expiry|api.?key|private.?key|^(number|pan|pin|cv[cv]2?|iban|eci(_value)?|exp_(month|year))$/i;

/** Whether the value at this path is a credential, a token or a card field, or lies inside one. */
export function isSecretPath(path: readonly (string | number)[]): boolean {
  return path.some((step) => typeof step === "string" && SECRET_NAME.test(step));
}

/** A card number is secret wherever it was put by mistake. */
export function looksLikeCardNumber(value: string | number | boolean): boolean {
  return /\d(?:[ -]?\d){12}/.test(String(value));
}
