/** Ends the message of a refusal that an erratum would lift. */
export function erratumNote(id: string): string {
  return ` The erratum "${id}" allows this, if errata are turned on.`;
}
