from trunking.actions import action_types, parse_action
from trunking.errors import BadInput
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.plan import Plan
from zonelab.console.roles import CONSOLE_ACTIONS, RADIO_ACTIONS, SHARED_DESK_ACTIONS, Keys, Seat, permit

PLAN = Plan(load_fleetmap("classroom"))
POLICE, DISPATCH, INSTRUCTOR = Seat("radio", 1001), Seat("dispatch", 9001), Seat("instructor")
SECRET = "a secret of the lab's own"


def allowed(seat, do, **keys):
    try:
        permit(seat, parse_action({"do": do, **keys}, PLAN.names), PLAN)
    except BadInput as error:
        assert "link" in str(error)
        return False
    return True


def test_a_token_opens_its_own_seat_and_no_other():
    keys = Keys(PLAN, SECRET)
    assert [keys.seat(keys.token(seat)) for seat in (POLICE, DISPATCH, INSTRUCTOR)] == [
        POLICE,
        DISPATCH,
        INSTRUCTOR,
    ]
    signature = keys.token(POLICE).partition(".")[2]
    for token in (f"1002.{signature}", f"instructor.{signature}", "1001.", "1001", SECRET, "é", ""):
        assert keys.seat(token) is None


def test_links_outlive_a_restart_only_with_the_same_lab_token():
    token = Keys(PLAN, SECRET).token(POLICE)
    assert Keys(PLAN, SECRET).seat(token) == POLICE
    assert Keys(PLAN, SECRET + "!").seat(token) is None
    assert Keys(PLAN, "").seat(Keys(PLAN, "").token(POLICE)) is None


def test_without_a_link_an_unshared_lab_can_only_be_watched():
    seat = Keys(PLAN, "").seat("")
    assert seat.views == ["system"]
    assert not allowed(seat, "ptt", radio="POLICE-1")


def test_a_trainee_works_only_their_own_radio():
    assert allowed(POLICE, "ptt", radio="police-1")
    assert allowed(POLICE, "call_alert", radio=1001, target="POLICE-2")
    assert not allowed(POLICE, "ptt", radio="POLICE-2")
    assert not allowed(POLICE, "move", radio=1001, near="EAST")
    assert not allowed(POLICE, "power_on", radio=1001, near="EAST")
    assert not allowed(POLICE, "uninhibit", radio=1001)
    assert not allowed(POLICE, "failsoft", site="WEST")
    assert not allowed(POLICE, "console_ptt", console="DISPATCH", talkgroup="POLICE")


def test_a_dispatcher_works_only_their_own_tiles_and_backup_radio():
    assert allowed(DISPATCH, "patch", console="DISPATCH", talkgroups=["POLICE", "FIRE"])
    assert allowed(DISPATCH, "page", console="DISPATCH", department="Lake Fire")
    assert allowed(DISPATCH, "set_status", radio="ENGINE-1", status="en_route")
    assert allowed(DISPATCH, "ptt", radio="BACKUP-1")
    assert not allowed(DISPATCH, "patch", console="DISPATCH", talkgroups=["POLICE", "POLICE TAC"])
    assert not allowed(DISPATCH, "console_ptt", console=9002, talkgroup="POLICE")
    assert not allowed(DISPATCH, "page", department="Lake Fire")
    assert not allowed(DISPATCH, "ptt", radio="POLICE-1")
    assert not allowed(DISPATCH, "restore_console", console="DISPATCH")
    assert not allowed(DISPATCH, "end_drill")


def test_every_action_that_a_trainee_may_take_exists():
    assert action_types().keys() >= RADIO_ACTIONS | CONSOLE_ACTIONS | SHARED_DESK_ACTIONS
