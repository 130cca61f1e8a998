from collections.abc import Mapping


def counted(counts: Mapping[str, int]) -> str:
    """Such as "1 site, 2 radios", from plural nouns."""
    return ", ".join(f"{n} {noun.removesuffix('s') if n == 1 else noun}" for noun, n in counts.items())
