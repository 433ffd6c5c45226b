"""Which of a network's pipes get joints."""

import re
from collections.abc import Sequence

from beadloss.errors import InputError, named
from beadloss.hydraulics.networks.edit import NOTE
from beadloss.notes import assume
from beadloss.output.numbers import listed
from beadloss.readers.formats.epanet.network import Network, NetworkPipe

_OWN_NOTE = re.compile(NOTE.pattern.decode())


def chosen_pipes(
    network: Network, ids: Sequence[str], tags: Sequence[str], texts: Sequence[str]
) -> list[NetworkPipe]:
    """The pipes with any of the ids or tags, or any of the texts in their tag or comment.

    With none of these, all pipes. Commas part a list of ids or tags.
    """
    if not (ids or tags or texts):
        if len(network.pipes) > 1:
            assume(
                "Every pipe of the network is butt-fused plastic. To choose among them, "
                f"give {named('pipes')}, {named('tags')} or {named('match')}."
            )
        return list(network.pipes)
    wanted_ids = _known(ids, [pipe.id for pipe in network.pipes], "id", network.name)
    wanted_tags = _known(tags, [p.tag for p in network.pipes if p.tag], "tag", network.name)
    matched = {index for text in texts for index in _matching(network, text)}
    return [
        pipe
        for pipe in network.pipes
        if pipe.id in wanted_ids or pipe.tag in wanted_tags or pipe.index in matched
    ]


def possible_names(items: Sequence[str]) -> set[str]:
    """Each item as one name, and as a list of names."""
    return {name for item in items for name in (item, *_parts(item))}


def listing(names: Sequence[str]) -> str:
    """Name up to a dozen of a network's pipes, tags or bores."""
    return listed(names, most=12)


def _parts(item: str) -> list[str]:
    return [part.strip() for part in item.split(",")]


def _known(asked: Sequence[str], present: Sequence[str], kind: str, place: str) -> set[str]:
    names = dict.fromkeys(present)
    wanted = [part for item in asked for part in ([item] if item in names else _parts(item))]
    for name in wanted:
        if name not in names:
            untagged = f"It tags none. For text in a pipe's comment, give {named('match')}."
            found = f"Its pipes have: {listing(list(names))}" if names else untagged
            raise InputError(
                f"{place} has no pipe with the {kind} {name!r}. {found}",
                field="pipes" if kind == "id" else "tags",
            )
    return set(wanted)


def _matching(network: Network, text: str) -> list[int]:
    """The line of each pipe whose tag or comment holds `text`.

    Inside a longer word the letter case counts, so that PE is found in HDPE but not in "pipe".
    """
    if not text.strip():
        raise InputError(
            f"{named('match')} is empty, so it would choose every pipe.", field="match"
        )
    letter, typed = r"[^\W\d_]", re.escape(text)
    pattern = re.compile(rf"{letter}*{typed}{letter}*|(?i:(?<!{letter}){typed}(?!{letter}))")
    labels = {
        pipe.index: " ".join(f"{pipe.tag or ''} {_OWN_NOTE.sub('', pipe.comment)}".split())
        for pipe in network.pipes
    }
    found = {index: match[0] for index, label in labels.items() if (match := pattern.search(label))}
    if not found:
        present = [repr(label) for label in dict.fromkeys(labels.values()) if label]
        raise InputError(
            f"{network.name} has no pipe with {text!r} in its tag or comment. "
            + (f"Its pipes have: {listing(present)}" if present else "No pipe has either."),
            field="match",
        )
    if others := [word for word in dict.fromkeys(found.values()) if word != text]:
        assume(f"{named('match')} {text!r} also chooses the pipes marked {listing(others)}.")
    return list(found)
