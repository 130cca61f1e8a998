"""The console in Chromium, against real processes. Each test leaves the lab as it found it."""

import re

from playwright.sync_api import expect


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def hold(page, key):
    key.hover()
    page.mouse.down()


def in_service(page, talkgroup):
    expect(page.locator(".display")).to_have_text(talkgroup)
    expect(page.locator(".site-now")).not_to_be_empty()
    expect(page.locator(".doing")).to_be_empty()


def tone(page, name):
    expect(page.locator("html")).to_have_attribute("data-tones", re.compile(f" {name} "))


def tile(page, name):
    return page.locator(".tile").filter(has=button(page, f"Select {name}"))


def test_two_trainees_queue_and_get_a_callback(lab):
    police, plow, room = lab.join("POLICE-1"), lab.join("PLOW-1", phone=True), lab.join("instructor")
    in_service(police, "POLICE")
    in_service(plow, "ROADS")
    expect(police.locator("nav a")).to_have_text(["System", "Radio"])
    assert "join" not in police.url

    police.keyboard.down("Space")
    tone(police, "talk_permit")
    lab.do("ptt", radio="ENGINE-1", duration=50)
    expect(room.locator(".channel[data-use=call]", has_text="ENGINE-1")).to_have_count(2)
    hold(plow, plow.locator(".ptt"))
    tone(plow, "busy")
    plow.mouse.up()
    expect(plow.locator(".why")).to_contain_text("every channel at WEST is in use")
    expect(room.locator(".queue li")).to_have_text(
        re.compile(r"P6PLOW-1 on ROADSevery channel at WEST.*\d s")
    )
    expect(room.locator(".site[data-site=WEST]")).to_have_attribute("data-call", "call")

    police.keyboard.up("Space")
    tone(plow, "callback")
    lab.do("release_ptt", radio="ENGINE-1")
    expect(room.locator(".queue li")).to_have_count(0)
    assert police.evaluate("sounded") == [910] * 3
    assert plow.evaluate("sounded") == [480, 620] * 3 + [910] * 4

    room.get_by_label("Filter events").fill("plow queued")
    expect(room.locator(".feed li")).to_have_count(1)
    button(room.locator(".feed"), "Ladder").click()
    expect(room.locator(".rung .message")).to_contain_text(["GRP_V_REQ", "QUE_RSP", "GRP_V_CH_GRANT"])


def test_failsoft_and_recovery(lab):
    medic, desk, room = (
        lab.join("MEDIC-1", phone=True),
        lab.join("DISPATCH"),
        lab.join("instructor", "Instructor"),
    )
    in_service(medic, "EMS")
    button(medic, "Aux").tap()
    tone(medic, "invalid_key")

    button(room, "Failsoft drill").click()
    expect(medic.locator(".display")).to_have_text("FAILSOFT")
    tone(medic, "failsoft")
    expect(room.locator(".site").get_by_text("Failsoft ·")).to_have_count(3)
    expect(desk.locator(".banner")).to_contain_text("Failsoft: wireline is down")
    expect(desk.locator(".tile[data-state=dead]")).to_have_count(7)

    button(desk, "Use the backup radio").click()
    expect(desk.locator(".place")).to_contain_text("POLICE")
    button(desk, "Next channel").click()
    expect(desk.locator(".place")).to_contain_text("FIRE")
    desk.keyboard.down("Space")
    expect(medic.locator(".doing")).to_contain_text("BACKUP-1")  # FIRE and EMS share a channel
    desk.keyboard.up("Space")

    button(room, "Reset the lab").click()
    expect(room.locator(".health")).to_have_text("All sites wide area")
    in_service(medic, "EMS")
    in_service(desk, "POLICE")
    hold(desk, button(desk, "Transmit on EMS"))
    expect(medic.locator(".doing")).to_contain_text("DISPATCH")
    desk.mouse.up()


def test_a_dropped_connection_releases_ptt_and_comes_back(lab):
    page, listener, sockets = lab.blank(), lab.join("POLICE-5"), []
    page.route_web_socket(
        re.compile("socket"), lambda route: sockets.append((route, route.connect_to_server()))
    )
    page.goto(lab.links["POLICE-4"])
    in_service(page, "POLICE TAC")
    in_service(listener, "POLICE TAC")
    page.keyboard.down("Space")
    expect(listener.locator(".doing")).to_contain_text("POLICE-4")

    for end in sockets[0]:
        end.close()
    expect(listener.locator(".doing")).to_be_empty()
    expect(page.locator(".ptt")).to_have_attribute("aria-pressed", "false")
    expect(page.locator(".doing")).to_be_empty()
    expect(page.locator(".lost")).to_be_hidden()
    assert len(sockets) == 2

    page.keyboard.up("Space")
    page.keyboard.down("Space")
    expect(listener.locator(".doing")).to_contain_text("POLICE-4")


def test_a_dispatcher_takes_an_emergency_patches_and_pages(lab):
    medic, desk = lab.join("MEDIC-2"), lab.join("DISPATCH")
    in_service(medic, "EMS")
    button(medic, "Emergency").click()
    tone(medic, "emergency_ack")
    expect(tile(desk, "EMS")).to_contain_text("MEDIC-2EMERGENCY")
    button(desk, "Acknowledge").click()
    expect(desk.locator(".emergencies")).to_contain_text("taken by DISPATCH")
    button(desk, "Reset").click()
    expect(desk.locator(".emergencies li")).to_have_count(0)
    button(medic, "Clear emergency").click()
    in_service(medic, "EMS")

    button(desk, "Select EMS").click()
    button(desk, "Patch").click()
    expect(tile(desk, "POLICE")).to_contain_text("Patched")
    medic.keyboard.down("Space")
    expect(tile(desk, "POLICE")).to_contain_text("MEDIC-2Receiving")
    medic.keyboard.up("Space")
    button(desk, "Unpatch").click()
    expect(desk.locator(".tile", has_text="Patched")).to_have_count(0)

    button(medic, "En route").click()
    expect(desk.get_by_label("Status of MEDIC-2")).to_have_value("en_route")
    button(desk, "Page").click()
    expect(desk.locator(".paging li")).to_contain_text("Lake Fire: no answer yet")
    button(desk, "Answered").click()
    expect(desk.locator(".paging li")).to_contain_text("Lake Fire: answered")
    button(desk, "Close").click()
    expect(desk.locator(".paging li")).to_have_count(0)


def test_the_instructor_drags_a_radio_out_of_its_service_area(lab):
    room = lab.join("instructor", "Instructor")
    room.get_by_label("Talkgroup whose sites to show").select_option(label="FIRE")
    expect(room.locator(".site[data-access=no] .name")).to_have_text(["EAST"])
    room.locator(".unit[data-radio='2002'] .dot").drag_to(room.locator(".site[data-site=EAST] .badge"))
    expect(room.locator(".radio-faults .hint")).to_have_text("SITE DENIED at EAST")

    room.get_by_label("Trainee's radio or console").select_option(label="ENGINE-2")
    button(room, "Show link").click()
    expect(room.get_by_label("Link", exact=True)).to_have_value(lab.links["ENGINE-2"])
    button(room, "Close").click()
    room.get_by_label("Random calls an hour").fill("50")
    expect(room.locator("output")).to_have_text("1,500 calls/h")
    button(room, "Reset the lab").click()
    expect(room.locator(".radio-faults .hint")).to_have_text("FIRE at CENTRAL")
    expect(room.locator("output")).to_have_text("0 calls/h")


def test_an_exercise_from_its_briefing_to_its_debrief(lab):
    room, plow = lab.join("instructor", "Instructor"), lab.join("PLOW-1", phone=True)
    button(room.locator("li", has_text="Busy queue and callback"), "Start").click()
    expect(plow.locator(".briefing")).to_contain_text("You drive PLOW-1")
    button(plow, "Begin").tap()
    expect(plow.locator(".task")).to_contain_text("WEST is full")
    hold(plow, plow.locator(".ptt"))
    expect(plow.locator(".task")).to_contain_text("Let go of PTT")
    plow.mouse.up()
    button(room, "End now").click()

    expect(plow.locator(".debrief .rows .priority")).to_contain_text(["Done", "Missed", "Avoided"])
    expect(plow.locator(".debrief .lines")).to_contain_text("PLOW-1 is queued on ROADS")
    button(room, "Close").click()
    button(room, "Put away").click()
    expect(room.locator(".exercise")).to_be_hidden()


def test_markup_shows_as_text_and_every_view_fits_a_phone(lab):
    alias, talkgroup, system = lab.markup.values()
    page = lab.join("instructor", phone=True)
    expect(page).to_have_title(f"{system} · zonelab")
    lab.do("ptt", radio=alias, duration=50)
    shown = {
        "system": (".feed", f"{alias} talks on {talkgroup}"),
        "radio/5001": (".screen", f"{talkgroup}◀ {alias}"),
        "dispatch": (".tiles", f"{talkgroup}{alias}"),
        "instructor": (".map", f"{alias}: {talkgroup}"),
    }
    for view, (part, text) in shown.items():
        page.evaluate("(view) => location.hash = view", view)
        expect(page.locator(part)).to_contain_text(text)
        assert page.locator("img[onerror]").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, view
    lab.do("release_ptt", radio=alias)


def test_every_tone_that_a_radio_makes_has_a_sound_of_its_own(lab):
    names = "talk_permit busy callback talk_prohibit time_out call_alert emergency_ack out_of_range failsoft"
    page, heard = lab.join("MANAGER-2"), {}
    for name in [*names.split(), "valid_key", "invalid_key", "low_battery"]:
        button(page, f"♪ {name.capitalize().replace('_', ' ')}").click()
        heard[name] = tuple(page.evaluate("sounded.splice(0)"))
    assert len(set(heard.values()) - {()}) == 12
    assert [len(heard[name]) for name in ("talk_permit", "callback", "call_alert", "emergency_ack")] == [
        3,
        4,
        4,
        6,
    ]


def test_lines_out_of_sight_are_drawn_only_when_scrolled_to(lab):
    room = lab.join("instructor")
    room.get_by_label("Filter events").fill("hvac")
    for on in [True, False] * 15:
        lab.do("alarm", site="EAST", kind="hvac", on=on)
    first = room.locator(".feed li", has_text="has an alarm").nth(14)
    expect(first).to_have_css("visibility", "hidden")
    room.locator(".feed .body").evaluate("(body) => body.scrollTo(0, body.scrollHeight)")
    expect(first).to_be_visible()


def test_a_shared_lab_asks_for_a_link(lab):
    page = lab.blank()
    page.goto(lab.url)
    expect(page.locator("h1")).to_have_text("You need a link to join this lab")
