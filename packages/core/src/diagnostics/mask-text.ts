const URL_USER = /(?<=:\/\/)[^\s/?#"]{1,2048}(?=@)/g;
const URL_PARAMETER = /([?&#][\w.-]{1,64}=)([^\s&#"']*[^\s&#"'.,:;)])/g;
const SECRET_PARAMETER = /token|key|secret|passw|pwd|sig|auth|credential|session|jwt|^.code=/i;
const OPAQUE_VALUE = /^[\w%+=~.-]{20,}$/;
const HEADER_CREDENTIAL =
  /(\bBearer +(?=[\w.~+/-]*[\dA-Z_])|\bAuthorization: *\w+ +|\bX-API-Key: *)([\w.~+/=-]+)/g;

export function stars(text: string): string {
  return "*".repeat(text.length);
}

/** Stars out the secrets that any text can hold: those in a URL or a header. Its length stays, so columns do. */
export function maskCredentials(text: string): string {
  return text
    .replace(URL_USER, stars)
    .replace(URL_PARAMETER, (all, name: string, value: string) =>
      SECRET_PARAMETER.test(name) || OPAQUE_VALUE.test(value) ? name + stars(value) : all,
    )
    .replace(HEADER_CREDENTIAL, (_, scheme: string, value: string) => scheme + stars(value));
}
