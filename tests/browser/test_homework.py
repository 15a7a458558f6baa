"""Exercises from a paste of the table as a book prints it."""

from playwright.sync_api import expect

from pages.texts import method_name
from tests.browser.driver import PHONE


def paste(user, rows):
    user.pick("way.paste")
    user.paste(user.widget("pasted").locator("textarea"), rows)


def cells(user, method):
    return user.row(user.t.plain(method_name(method))).get_by_role("cell")


def test_rules_among_the_jobs_that_have_arrived(visit):
    """Kantor, ND Pyomo Cookbook, 4.2."""
    user = visit()
    columns = "ABCDEFG", [2, 5, 4, 0, 0, 8, 9], [5, 6, 8, 4, 2, 3, 2], [10, 21, 15, 10, 5, 15, 22]
    paste(user, [["Job", "Release", "Duration", "Due"], *zip(*columns, strict=True)])
    user.go("run")
    user.click("run")
    user.sees("terms.dispatched")
    expect(cells(user, "spt").nth(2)).to_contain_text("18")
    expect(cells(user, "fifo").nth(2)).to_have_text("31")
    user.go("steps")
    user.pick("lesson.check")
    user.select("followed", "EDD")
    user.type("answer", "E A D F C B G")
    user.type("figure_tardiness", "23")
    user.type("figure_late_jobs", "5")
    user.sees("check.yes", order="E → A → D → F → C → B → G", method=method_name("edd"))
    expect(user.main).to_contain_text("Off for this sequence: Late jobs (it is 4, not 5).")
    user.type("answer", "E A F D C B G")
    expect(user.main).to_contain_text("position 3. The choice is made at 7, and F does not arrive until 8.")


def test_critical_ratio_when_today_is_day_205(visit):
    """After Heizer and Render."""
    user = visit("/", "es", "dark", PHONE)
    rows = [["A", 6, 212], ["B", 3, 209], ["C", 3, 208], ["D", 8, 210]]
    paste(user, [["Trabajo", "Tiempo de proceso (días)", "Fecha de entrega"], *rows])
    user.sees("today.hint")
    user.type("today", "205")
    user.go("run")
    user.click("run")
    expect(cells(user, "cr_static").nth(2)).to_have_text("37 días")
    expect(user.row("Razón crítica, una vez")).to_contain_text("D → C → A → B")
    expect(user.row("Razón crítica, una vez")).to_contain_text("2,8")
    user.select("worked_205", "El 205")
    expect(cells(user, "cr_static").nth(2)).to_have_text("33 días")
    user.open("/run")  # a refresh
    user.sees("today.is_worked", today=205, end=207)


def test_a_plain_table_has_its_answer_after_a_paste_and_three_clicks(visit):
    user = visit()
    user.pick("way.paste")
    user.copy([["Job", "M1", "M2"], [1, 12, 16], [2, 3, 5], [3, 8, 3], [4, 15, 12], [5, 18, 22], [6, 23, 21]])
    with user.acting():
        user.widget("pasted").locator("textarea").press("ControlOrMeta+v")
    user.go("run")
    user.click("run")
    expect(user.row("Johnson")).to_contain_text("2 → 1 → 5 → 6 → 4 → 3")
    expect(cells(user, "johnson").nth(2)).to_contain_text("92")
    expect(user.main).not_to_contain_text(user.t.plain("terms.dispatch"))
