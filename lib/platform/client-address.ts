import ipaddr from "ipaddr.js";

/**
 * Who is calling, for rate limits. Our server appends the peer's address to X-Forwarded-For (and
 * Vercel sets it), so the last entry is a fact; each trusted proxy vouches for one more.
 */
export function clientAddress(forwardedFor: string | null, trustedProxies: number): string {
  const hops = (forwardedFor ?? "").split(",").map((hop) => hop.trim());
  const text = hops[Math.max(0, hops.length - 1 - trustedProxies)] ?? "";
  if (!ipaddr.isValid(text)) return "unknown";
  const address = ipaddr.process(text);
  // One IPv6 customer has a whole /64.
  return address.kind() === "ipv6"
    ? `${ipaddr.IPv6.networkAddressFromCIDR(`${address}/64`)}/64`
    : address.toString();
}
