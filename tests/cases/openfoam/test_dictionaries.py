"""The dictionaries are in no case's id, so a change to them must raise the method's revision."""

import hashlib
import re
import shutil

import numpy as np

from beadloss.cases.models import MODELS
from beadloss.cases.numerics import ATTEMPTS, METHOD_REVISION, STRAIGHT_PIPE_ATTEMPTS
from beadloss.cases.openfoam import folder as case_folder
from beadloss.cases.openfoam.fields import field_as_text, field_names, write_fields

# Never edit an entry. Raise METHOD_REVISION, and add one for it.
DIGESTS = {2: "75adf2cdd238646b"}


def digest(folder):
    """Hash every model's dictionaries and boundary conditions, without comments and spacing."""
    texts = []
    for name, model in MODELS.items():
        for numerics in (*ATTEMPTS, *STRAIGHT_PIPE_ATTEMPTS):
            case_folder.write_dictionaries(folder, 1e5, name, numerics)
            texts += [path.read_text("utf-8") for path in sorted(folder.glob("[cs]*/*"))]
        fields = dict.fromkeys(field_names(model), np.ones((2, 4))) | {"U": np.ones((2, 4, 3))}
        write_fields(folder / "0", fields, {key: each[0] for key, each in fields.items()}, model)
        texts += [str(field_as_text(folder / "0" / key)["patches"]) for key in fields]
    words = re.sub(r"//.*", "", "\n".join(texts)).split()
    return hashlib.sha256(" ".join(words).encode()).hexdigest()[:16]


def test_the_dictionaries_are_those_of_this_revision(tmp_path):
    assert digest(tmp_path) == DIGESTS[METHOD_REVISION], "See 'After changing the CFD'."


def test_another_scheme_changes_the_digest_and_a_comment_does_not(tmp_path, monkeypatch):
    original = digest(tmp_path)
    templates = shutil.copytree(case_folder._TEMPLATES, tmp_path / "templates")
    monkeypatch.setattr(case_folder, "_TEMPLATES", templates)
    monkeypatch.setattr(case_folder, "_templates", case_folder._templates.__wrapped__)
    schemes = templates / "fvSchemes.j2"
    schemes.write_text(f"// A remark.\n{schemes.read_text()}")
    assert digest(tmp_path) == original
    schemes.write_text(schemes.read_text().replace("linear corrected", "linear uncorrected"))
    assert digest(tmp_path) != original
