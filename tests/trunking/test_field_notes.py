from trunking.actions.administration import ChangeRadio
from trunking.field_notes import field_notes
from trunking.fleetmap.model import Radio
from trunking.json_schema import model_schemas


def test_a_note_reaches_the_schema_and_the_models_that_take_its_field():
    note = "Cleared for packet data."
    assert field_notes(Radio)["data"] == field_notes(ChangeRadio)["data"] == note
    assert field_notes(ChangeRadio)["by"] == "Who does it."
    assert "alias" not in field_notes(Radio)
    assert model_schemas([Radio], "#/")[1]["Radio"]["properties"]["data"]["description"] == note
