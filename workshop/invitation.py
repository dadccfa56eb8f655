"""How phones find a room."""

import ipaddress
from urllib.parse import urlsplit

import ifaddr
import segno

EVERYWHERE = ("0.0.0.0", "::")
VIRTUAL = ("docker", "br-", "veth", "virbr", "vmnet", "tun", "utun")


def network_addresses() -> list[str]:
    """Return this machine's addresses, likeliest first. They come from its interfaces, so nothing is contacted."""
    ranked = []
    for adapter in ifaddr.get_adapters():
        is_virtual = adapter.name.startswith(VIRTUAL)
        for entry in adapter.ips:
            if not isinstance(entry.ip, str):  # an IPv6 address
                continue
            address = ipaddress.ip_address(entry.ip)
            if not address.is_loopback:
                drawbacks = (is_virtual, address.is_link_local, not address.is_private)
                ranked.append((drawbacks, str(address)))
    return [address for _drawbacks, address in sorted(ranked)]


def is_local(url: str) -> bool:
    return urlsplit(url).hostname in ("localhost", "127.0.0.1", "::1", *EVERYWHERE)


def reachable(url: str, listening_on: str) -> list[str]:
    """The addresses under which others can reach what this browser sees at `url`."""
    if not is_local(url) or listening_on not in EVERYWHERE:
        return [url]
    parts = urlsplit(url)
    port = f":{parts.port}" if parts.port else ""
    return [parts._replace(netloc=address + port).geturl() for address in network_addresses()] or [url]


def join_link(base: str, code: str) -> str:
    return f"{base}/room?code={code}"


def private_link(base: str, key: str) -> str:
    """Return the link to a seat. Browsers do not send what follows a #, so no proxy logs the key."""
    return f"{base}/room#key={key}"


def place_link(base: str, key: str) -> str:
    return f"{base}/places#place={key}"


def share_link(base: str, tool: str, token: str) -> str:
    return f"{base}/{tool}?shared={token}"


def qr_svg(link: str) -> str:
    """Return the link as a QR code in SVG, which takes the size of what holds it."""
    return (
        segno.make(link, error="m", micro=False)
        .svg_inline(scale=6, light="white", omitsize=True)
        .replace("<svg ", '<svg xmlns="http://www.w3.org/2000/svg" ', 1)
    )


def announcement(host: str, port: int, path: str) -> str:
    """Return what Baraza prints at its start: where this machine and the phones can reach it."""
    own_host = "127.0.0.1" if host in EVERYWHERE else host
    here = f"http://{own_host}:{port}/{path.strip('/')}".rstrip("/")
    lines = [f"Baraza is at {here}"]
    lines += [f"Phones on this network can reach it at {url}" for url in reachable(here, host) if url != here]
    return "\n".join(lines)
