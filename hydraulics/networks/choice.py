"""Which of a network's pipes get joints."""

from collections.abc import Sequence

from beadloss.errors import InputError
from beadloss.readers.formats.epanet.network import Network, NetworkPipe

_NAMES_SHOWN = 12


def chosen_pipes(network: Network, ids: Sequence[str], tags: Sequence[str]) -> list[NetworkPipe]:
    """The pipes with any of the ids or tags, or all if there are none. Commas part a list."""
    wanted_ids = _known(ids, [pipe.id for pipe in network.pipes], "id", network.name)
    wanted_tags = _known(tags, [p.tag for p in network.pipes if p.tag], "tag", network.name)
    return [
        pipe
        for pipe in network.pipes
        if not (ids or tags) or pipe.id in wanted_ids or pipe.tag in wanted_tags
    ]


def possible_names(items: Sequence[str]) -> set[str]:
    """Each item as one name, and as a list of names."""
    return {name for item in items for name in (item, *_parts(item))}


def listing(names: Sequence[str]) -> str:
    return ", ".join(names[:_NAMES_SHOWN]) + (", ..." if len(names) > _NAMES_SHOWN else "")


def _parts(item: str) -> list[str]:
    return [part.strip() for part in item.split(",")]


def _known(asked: Sequence[str], present: Sequence[str], kind: str, place: str) -> set[str]:
    names = dict.fromkeys(present)
    wanted = [part for item in asked for part in ([item] if item in names else _parts(item))]
    for name in wanted:
        if name not in names:
            found = f"Its pipes have: {listing(list(names))}"
            raise InputError(
                f"{place} has no pipe with the {kind} {name!r}. "
                + (found if names else "Tag the pipes under [TAGS] first."),
                field="pipes" if kind == "id" else "tags",
            )
    return set(wanted)
