/** The cookies that an HTTP request carries, each as `name=value`. */

export function cookiesOf(headers: Headers): string[] {
  return headers.get("Cookie")?.split(/;\s*/) ?? [];
}

export function removeCookie(headers: Headers, name: string): void {
  const others = cookiesOf(headers).filter((cookie) => !cookie.startsWith(`${name}=`));
  if (others.length > 0) headers.set("Cookie", others.join("; "));
  else headers.delete("Cookie");
}
