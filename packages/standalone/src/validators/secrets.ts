const SECRET_NAME =
  /credential|token(?!i[sz](er|ation))|secret|passw|card(?!inal)|cryptogram|authorization|mandate|signature|expiry|cookie|(api|private).?key|security.?code|^(number|pan|pin|cv[cvn]2?|iban|eci(_value)?|exp_(month|year))$/i;

/** Whether the value at this path is a credential, a token or a card field, or lies inside one. */
export function isSecretPath(path: readonly (string | number)[]): boolean {
  return path.some((step) => typeof step === "string" && SECRET_NAME.test(step));
}

/** A card number, a bearer token and a URL that may grant access are secret wherever they were put. */
export function looksSecret(value: string | number | boolean): boolean {
  return /\d(?:[ -]?\d){12}|^bearer |:\/\/[^/]*@|(token|key|secret|password|sig|signature)=/i.test(
    String(value),
  );
}
