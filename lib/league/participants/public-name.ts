/** Of an e-mail address, the part before the @, as Folding@home shows it. "F@H" and "Folding@home.Eve" are none. */
export function publicName(name: string): string {
  const at = name.indexOf("@");
  const domain = name.slice(at + 1);
  const isAddress = at > 0 && !domain.includes(" ") && /[^]\.[^@.0-9]{2}/u.test(domain);
  return isAddress && !/^folding@home\./i.test(name) ? name.slice(0, at) : name;
}

export function withPublicNames<Person extends { displayName: string; foldingName: string }>(
  person: Person,
): Person {
  return {
    ...person,
    displayName: publicName(person.displayName),
    foldingName: publicName(person.foldingName),
  };
}
