"""Whatever reads a model through the ledger is told where a fault is."""

import pytest
from simulated_satellite import line_of, models

from closeout.records.errors import InputError, Place
from closeout.records.project import Project
from closeout.studies.ledger import Ledger


def fault(read):
    with pytest.raises(InputError) as caught:
        read(Ledger(Project.find().mission()))
    return caught.value


def test_a_parameter_that_cannot_be_read_is_not_called_missing(write):
    write("models/demo/case.yaml", text := models(altitude="500 kmm"))
    error = fault(lambda ledger: ledger.model("orbits", "low"))
    assert error.place == Place("models/demo/case.yaml", line_of(text, "kmm"))
    assert "kmm" in error.message


def test_a_declared_file_that_is_absent_is_blamed_on_its_path(write):
    write("models/demo/data.yaml", "data:\n  log:\n    basis: measured\n    path: gone.csv\n")
    assert fault(lambda ledger: ledger.data_file("log")).place == Place("models/demo/data.yaml", 4)


def test_a_name_typed_elsewhere_is_not_blamed_on_a_model(write):
    write("models/demo/case.yaml", models(("orbit: low", "orbit: lo")))

    def read(ledger):
        ledger.model("simulations", "hold")
        ledger.model("orbits", "lo")

    assert fault(read).place is None
